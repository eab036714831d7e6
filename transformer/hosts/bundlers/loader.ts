import { dirname, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors } from '../../diagnostics/report.js';
import { configCandidates } from '../../driver/config/tsconfig.js';
import { entriesOf, isFile, isInside, isSourceName } from '../../driver/files.js';
import { optionsOf } from '../../driver/modules/edited.js';
import { fromEsbuild, isEsbuildFailure } from '../../driver/modules/esbuild-errors.js';
import { openSession, type Session } from '../../driver/modules/session.js';
import { plainSource } from '../../driver/modules/source.js';
import { transpile, transpileInOrder } from '../../driver/modules/transpile.js';
import { perProcess } from '../../driver/per-process.js';
import { checkOptions, forRequire, type PluginOptions } from '../../driver/plugin-options.js';
import type { Build } from '../../driver/project/project.js';
import { buildError } from '../../driver/terminal.js';
import { ownFiles } from '../../driver/watch.js';

export type { PluginOptions };

/** What webpack, Rspack and Turbopack all give a loader. Turbopack has no `_compilation`. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly rootContext?: string;
  readonly _compilation?: object;
  getOptions(): PluginOptions;
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
  emitWarning(warning: Error): void;
  callback(error: Error | null, code?: string, map?: object): void;
}

interface LoaderProject {
  readonly session: Session;
  /** The compilations that have begun, with the build whose diagnostics each has been given. */
  readonly told: WeakMap<object, Build | undefined>;
}

/** Prewire for any tool that takes webpack's loaders. It reads the file from disk, so it must be the first to run. */
export default function loader(this: object, text: string): void {
  const context = this as LoaderContext;
  const { resourcePath: file, _compilation: compilation } = context;
  if (!isSourceName(file) || !isFile(file)) return context.callback(null, text);
  const { session, told } = projectFor(context);
  if (!compilation || !told.has(compilation)) session.refresh();
  const edited = session.source(file);
  const build = session.build();

  // An edit anywhere can change this file's code, and so can a new file in a scanned folder.
  for (const input of ownFiles(build)) context.addDependency(resolve(input));
  for (const folder of scannedFolders(build)) context.addContextDependency(resolve(folder));

  // Where each file is built on its own, each must fail, and warns only of itself.
  const isOwn = ({ span, severity }: Diagnostic) =>
    severity === 'error' || !span || span.file === build.spellingOf(file);
  const untold = !compilation
    ? build.diagnostics.filter(isOwn)
    : told.get(compilation) === build
      ? []
      : build.diagnostics;
  if (compilation) told.set(compilation, build);
  for (const warning of untold.filter(({ severity }) => severity === 'warning'))
    context.emitWarning(buildError([warning]));
  if (hasErrors(untold)) return context.callback(buildError(untold.filter(({ severity }) => severity === 'error')));

  try {
    // The build has failed in another module. This one keeps its exports, so that their users add no errors to that.
    const source = edited ?? plainSource(file, optionsOf(build));
    const { code, map } = source.importsLate ? transpileInOrder(source) : transpile(source);
    context.callback(null, code, map);
  } catch (error) {
    if (!isEsbuildFailure(error)) throw error;
    context.callback(edited ? buildError(error.errors.map((message) => fromEsbuild(message, () => edited))) : null, '');
  }
}

const required = forRequire(loader);
export { required as 'module.exports' };

function projectFor(context: LoaderContext): LoaderProject {
  const options = context.getOptions();
  checkOptions(options);
  const root = context.rootContext ?? process.cwd();
  const nearest = (from: string) => configCandidates({ from }).find(isFile);
  const tsconfig = options.tsconfig
    ? resolve(root, options.tsconfig)
    : (nearest(root) ?? nearest(dirname(context.resourcePath)));
  return perProcess(`loader ${tsconfig}`, () => ({
    session: openSession({ tsconfig, from: root, importExtension: 'source', host: { keepsNames: 'decorated' } }),
    told: new WeakMap(),
  }));
}

/** A tool watches all that is below a folder. For one that holds its own output, that would build without end. */
function scannedFolders({ compilation, tsconfig }: Build): string[] {
  return (compilation?.scannedFolders ?? []).flatMap((folder) => {
    if (!tsconfig || !isInside(folder, dirname(tsconfig.file))) return folder;
    const holdsSource = (path: string) =>
      [...(compilation!.model.modules?.keys() ?? [])].some((file) => isInside(path, file));
    return entriesOf(folder)
      .flatMap((entry) => (entry.isDirectory() ? `${folder}/${entry.name}` : []))
      .filter(holdsSource);
  });
}

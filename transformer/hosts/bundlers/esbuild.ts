import type { BuildOptions, OnLoadResult, Plugin, PluginBuild } from 'esbuild';
import { resolve } from 'node:path';
import type { Diagnostic, Severity } from '../../diagnostics/diagnostic.js';
import { isFile, isSourceName } from '../../driver/files.js';
import { esbuildLoad, typeScriptFiles } from '../../driver/modules/esbuild-load.js';
import { locateProject, openSession } from '../../driver/modules/session.js';
import { lowered } from '../../driver/modules/transpile.js';
import { checkOptions, forRequire, type PluginOptions } from '../../driver/plugin-options.js';
import type { Build } from '../../driver/project/project.js';
import { plainText } from '../../driver/terminal.js';
import { ownFiles, watchedFolders } from '../../driver/watch.js';

export type { PluginOptions };

/** Prewire for esbuild: `plugins: [prewire()]`. Put it before other plugins that load TypeScript. */
export default function prewire(options: PluginOptions = {}): Plugin {
  checkOptions(options);
  return { name: 'prewire', setup: (esbuild) => setUp(esbuild, options) };
}

const required = forRequire(prewire);
export { required as 'module.exports' };

function setUp(esbuild: PluginBuild, options: PluginOptions): void {
  const settings = esbuild.initialOptions;
  const project = locateProject(
    settings.absWorkingDir ?? process.cwd(),
    inputsOf(settings),
    options.tsconfig ?? settings.tsconfig,
  );
  const importExtension = settings.bundle ? 'source' : 'emitted';
  // With `splitting`, what a chunk shares with the entry would run before all else.
  const host = { keepsNames: 'decorated', lateModules: settings.splitting ? 'at-once' : undefined } as const;
  const session = openSession({ ...project, importExtension, host });
  const isCommonJs = settings.format
    ? settings.format === 'cjs'
    : settings.bundle === true && settings.platform === 'node';

  // esbuild must read decorators and class fields by the options with which Prewire read them.
  if (project.tsconfig && !settings.tsconfigRaw) {
    const file = [project.tsconfig, resolve(project.tsconfig, 'tsconfig.json')].find(isFile);
    if (file) settings.tsconfig ??= file;
  }
  if (!settings.target) settings.supported = { ...lowered, ...settings.supported };

  let announced: Build | undefined;
  const reported = new Set<string>();

  esbuild.onStart(() => {
    session.refresh();
    announced = undefined;
    reported.clear();
  });

  esbuild.onLoad({ filter: typeScriptFiles, namespace: 'file' }, ({ path, with: attributes }) => {
    if (!isSourceName(path) || attributes?.type) return undefined;
    const source = session.source(path);
    return { ...(source ? esbuildLoad(source, isCommonJs) : { contents: '' }), ...announce(session.build()) };
  });

  esbuild.onDispose(() => session.close());

  /** Only a load can tell esbuild what to watch, so the first one of each build carries that, and the diagnostics. */
  function announce(build: Build): OnLoadResult {
    if (announced === build) return {};
    announced = build;
    return {
      errors: messages(build.diagnostics, 'error'),
      warnings: messages(build.diagnostics, 'warning'),
      watchFiles: ownFiles(build),
      watchDirs: watchedFolders(build),
    };
  }

  function messages(diagnostics: readonly Diagnostic[], severity: Severity) {
    return diagnostics
      .filter((diagnostic) => diagnostic.severity === severity)
      .map((diagnostic) => ({ id: diagnostic.name, text: plainText([diagnostic]), detail: diagnostic }))
      .filter(({ text }) => !reported.has(text) && reported.add(text));
  }
}

function inputsOf({ entryPoints = [] }: BuildOptions): string[] {
  return Object.values(entryPoints).map((entry: string | { in: string }) =>
    typeof entry === 'string' ? entry : entry.in,
  );
}

import { dirname } from 'node:path';
import type { Compilation, CompileOptions } from '../../compilation.js';
import { compile } from '../../compile.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { offerOf } from '../../project-options.js';
import { createReadCache } from '../../read/cache.js';
import { isDeclarationName } from '../compilers/common.js';
import type { Engine, Snapshot } from '../compilers/engine.js';
import { firstOfEachRun } from '../compilers/typescript-errors.js';
import type { Member } from '../config/members.js';
import { spanOfSetting } from '../config/tsconfig.js';
import { isInstalled } from '../files.js';
import { forgetOutdated, reachOf, type ImportGraph, type Reach } from './affected.js';

/** One program as it stood at one moment. It can be asked questions only until the next is built. */
export interface MemberBuild {
  readonly member: Member;
  readonly snapshot: Snapshot;
  readonly syntaxErrors: readonly Diagnostic[];
  /** Absent where there are syntax errors. */
  readonly compilation?: Compilation;
  /** As of the last time that it compiled. */
  readonly scannedFolders: readonly string[];
  typeErrors(): Diagnostic[];
}

/** Builds one program. Its first call loads it, and each later one brings it up to date with the files edited since. */
export function memberBuilder(
  engine: Engine,
  member: Member,
  importExtension: CompileOptions['importExtension'],
  host?: CompileOptions['host'],
): (edited: readonly string[]) => MemberBuild {
  const readCache = createReadCache();
  const imports: ImportGraph = new Map();
  /** Files without type errors. The others are always checked again, because an error can point into another file. */
  const clean = new Set<string>();
  /** To find the faults of the program as a whole, TypeScript 7 checks every file. */
  let isProgramClean = false;
  const roots = new Set(member.roots);
  /** Files that only a `@ComponentScan` brings into the program. */
  let scanned: readonly string[] = [];
  let scannedFolders: readonly string[] = [];
  let last: MemberBuild | undefined;
  /** The snapshot that the caches describe, and the files edited since. It lags behind while there are syntax errors. */
  let known: Snapshot | undefined;
  const editedSince = new Set<string>();

  function forget(reach: Reach): void {
    forgetOutdated(readCache, reach);
    if (reach.kind === 'everything') clean.clear();
    else for (const file of reach.files) clean.delete(file);
    if (reach.kind !== 'bodies') isProgramClean = false;
  }

  function load(): Snapshot {
    forget({ kind: 'everything' });
    imports.clear();
    known?.dispose();
    known = undefined;
    return engine.load([...member.roots, ...scanned], member.options);
  }

  function build(snapshot: Snapshot): MemberBuild {
    const before = new Set(known?.files);
    const unparsed = snapshot.files.filter(
      (file) => !isInstalled(file) && (editedSince.has(file) || !before.has(file)),
    );
    const syntaxErrors = firstOfEachRun(snapshot.syntaxErrors(unparsed));
    if (syntaxErrors.length > 0) return { member, snapshot, syntaxErrors, scannedFolders, typeErrors: () => [] };

    if (known) {
      const edited = [...editedSince].filter((file) => before.has(file));
      const reach = reachOf(edited, known, snapshot, imports);
      if (reach.kind !== 'bodies' && scanned.length > 0) return rescan(snapshot, []);
      forget(reach);
      known.dispose();
    }
    known = snapshot;
    editedSince.clear();
    const compilation = compile(snapshot.compiler, {
      projectFolder: dirname(member.config.file),
      importExtension,
      host,
      // A package may bundle its JavaScript, and take its declarations and metadata from `tspc`.
      library: Boolean(member.options['declaration'] || member.options['composite']),
      offer: offerOf(member.config.written.prewire, member.options, {
        roots: member.roots,
        referenced: member.foreign,
      }),
      strict: member.config.written.prewire.strict,
      faults: member.faults,
      readCache,
    });
    scannedFolders = compilation.scannedFolders;
    const tried = new Set(scanned);
    const missing = compilation.missingFiles.filter((file) => !tried.has(file));
    if (missing.length > 0) return rescan(snapshot, [...scanned, ...missing]);
    return { member, snapshot, syntaxErrors, compilation, scannedFolders, typeErrors: () => typeErrorsOf(snapshot) };
  }

  function rescan(outdated: Snapshot, files: readonly string[]): MemberBuild {
    if (outdated !== known) outdated.dispose();
    scanned = files;
    return build(load());
  }

  /** Libraries' declarations are not the user's to correct, and may be written for another version of TypeScript. */
  function isChecked(file: string): boolean {
    return roots.has(file) || !(isInstalled(file) || isDeclarationName(file) || member.foreign.has(file));
  }

  function typeErrorsOf(snapshot: Snapshot): Diagnostic[] {
    const files = snapshot.files.filter((file) => isChecked(file) && !clean.has(file));
    const errors = snapshot.typeErrors(files);
    if (errors.every(({ span }) => span)) for (const file of files) clean.add(file);
    for (const { span } of errors) if (span) clean.delete(span.file);
    const placed = (error: Diagnostic) => ({
      ...error,
      span: error.span ?? spanOfSetting(member.config.file, ...settingNamedIn(error)),
    });
    const programErrors = isProgramClean ? [] : snapshot.programErrors();
    isProgramClean = programErrors.length === 0;
    return [...programErrors, ...errors].map(placed);
  }

  return (edited) => {
    if (!last) return (last = build(load()));
    const { snapshot, compilation } = last;
    const files = new Set(snapshot.files);
    const own = edited.filter((file) => files.has(file));
    if (own.length === 0) return last;
    // The edit may have removed the scan that brought the broken file in.
    if (!compilation && scanned.length > 0) return (last = rescan(snapshot, []));
    for (const file of own) editedSince.add(file);
    const next = snapshot.update(own);
    if (snapshot !== known) snapshot.dispose();
    return (last = build(next));
  };
}

/** The setting of `tsconfig.json` that an error without a place is about. */
function settingNamedIn({ code, message }: Diagnostic): string[] {
  if (code === 6053) return ['files'];
  return ['compilerOptions', code === 2688 ? 'types' : (/^Option '(\w+)'/.exec(message)?.[1] ?? '')];
}

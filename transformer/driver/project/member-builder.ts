import { dirname } from 'node:path';
import type { Compilation, CompileOptions } from '../../compilation.js';
import { compile } from '../../compile.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { offerOf } from '../../project-options.js';
import { memoise } from '../compilers/common.js';
import type { Engine, Snapshot } from '../compilers/engine.js';
import { isCheckedImport } from '../compilers/typescript-errors.js';
import type { Member } from '../config/members.js';
import { spanOfSetting } from '../config/tsconfig.js';
import { realPath } from '../files.js';
import { incrementalCompiler, type States } from '../incremental/compiler.js';
import { emitsDeclarations } from '../programs/programs.js';
import { twiceSpelled } from './spellings.js';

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
  /** Files without type errors. The others are always checked again, because an error can point into another file. */
  const clean = new Set<string>();
  /** To find the faults of the program as a whole, TypeScript 7 checks every file. */
  let isProgramClean = false;
  const roots = new Set(member.roots);
  let last: MemberBuild | undefined;

  const compiler = incrementalCompiler<Snapshot>((reach) => {
    if (reach.kind === 'everything') clean.clear();
    else for (const file of reach.files) clean.delete(file);
    if (reach.kind !== 'bodies') isProgramClean = false;
  });
  const { prewire } = member.config.written;
  const states: States<Snapshot> = {
    load: (scanned) => engine.load([...member.roots, ...scanned], member.options),
    compile: (snapshot, readCache) =>
      compile(snapshot.compiler, {
        projectFolder: dirname(member.config.file),
        importExtension,
        placeOf: importExtension === 'source' && !member.options['preserveSymlinks'] ? memoise(realPath) : undefined,
        host,
        // A package may bundle its JavaScript, and take its declarations and metadata from `tspc`.
        library: emitsDeclarations(member.options),
        offer: offerOf(prewire, member.options, { roots: member.roots, referenced: member.foreign }),
        strict: prewire.strict,
        faults: [...(member.faults ?? []), ...(importExtension === 'source' ? twiceSpelled(snapshot) : [])],
        readCache,
      }),
  };

  function isChecked(file: string): boolean {
    return roots.has(file) || (isCheckedImport(file) && !member.foreign.has(file));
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
    const files = new Set(last?.snapshot.files);
    const own = edited.filter((file) => files.has(file));
    if (last && own.length === 0) return last;
    const { state, syntaxErrors, compilation } = last
      ? compiler.advance(states, last.snapshot.update(own), own)
      : compiler.restart(states);
    const scannedFolders = compilation?.scannedFolders ?? last?.scannedFolders ?? [];
    const typeErrors = () => (compilation ? typeErrorsOf(state) : []);
    return (last = { member, snapshot: state, syntaxErrors, compilation, scannedFolders, typeErrors });
  };
}

/** The setting of `tsconfig.json` that an error without a place is about. */
function settingNamedIn({ code, message }: Diagnostic): string[] {
  if (code === 6053) return ['files'];
  return ['compilerOptions', code === 2688 ? 'types' : (/^Option '(\w+)'/.exec(message)?.[1] ?? '')];
}

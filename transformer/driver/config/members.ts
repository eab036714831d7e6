import { dirname, relative } from 'node:path';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { spelled } from '../../model/paths.js';
import type { Options } from '../compilers/engine.js';
import { isInside, readText } from '../files.js';
import { mergedPaths, type Config } from './configs.js';
import { spanOfSetting } from './tsconfig.js';

/** One program to compile. Only a solution, whose `tsconfig.json` holds nothing but references, has several. */
export interface Member {
  readonly config: Config;
  readonly roots: readonly string[];
  readonly options: Options;
  /** The files of the projects that it refers to. They are checked with their own options, so not here. */
  readonly foreign: ReadonlySet<string>;
  /** What is wrong with its options, short of stopping the build. */
  readonly faults?: readonly Diagnostic[];
}

/**
 * Decides which programs to compile. In a solution those are the projects that hold an entry and, unless
 * `entriesOnly`, all that import Prewire.
 */
export function selectMembers(
  configs: ReadonlyMap<string, Config>,
  entries: readonly string[],
  entriesOnly: boolean,
): Member[] {
  const [top, ...referenced] = [...configs.values()] as [Config, ...Config[]];
  const filled = referenced.filter(({ parsed }) => parsed.fileNames.length > 0);
  if (top.parsed.fileNames.length > 0 || filled.length === 0) return [memberOf(top, entries, configs)];

  const users = filled.filter(({ parsed }) => parsed.fileNames.some(importsPrewire));
  const candidates = [...new Set([...users, ...filled])];
  const ownerOf = (entry: string) =>
    candidates.find(({ parsed }) => parsed.fileNames.includes(entry)) ??
    candidates
      .filter(({ file }) => isInside(dirname(file), entry))
      .toSorted((a, b) => dirname(b.file).length - dirname(a.file).length)[0] ??
    candidates[0]!;
  const owners = entries.map(ownerOf);
  const chosen = new Set([...owners, ...(entriesOnly ? [] : users)]);
  return [...(chosen.size > 0 ? chosen : filled)].map((config) => ({
    ...memberOf(
      config,
      entries.filter((_, index) => owners[index] === config),
      configs,
    ),
    faults: users.includes(config) ? strictnessLost(top, config) : [],
  }));
}

/** A solution's options cannot pass to its projects, since `tspc` and the editor open those without it. */
function strictnessLost(solution: Config, { file, written }: Config): Diagnostic[] {
  if (!solution.written.prewire.strict || 'strict' in written.prewire) return [];
  const project = spelled(relative(dirname(solution.file), file));
  return [report('ignored-project-option', spanOfSetting(solution.file, 'prewire', 'strict'), { project })];
}

function importsPrewire(file: string): boolean {
  return /['"]prewire['"]/.test(readText(file) ?? '');
}

/**
 * The compiler is not told of references, because it would swap a referenced project's source for its declarations.
 * The plan must import the very files that the bundler or Node will load: the source where an import names the source,
 * and the built package where it names the package.
 */
function memberOf(config: Config, entries: readonly string[], configs: ReadonlyMap<string, Config>): Member {
  const reached = new Set([config]);
  for (const { parsed } of reached) for (const file of parsed.references) reached.add(configs.get(file)!);
  const referenced = [...reached].slice(1);
  const roots = new Set([...config.parsed.fileNames, ...entries]);
  const paths = referenced.some(({ parsed }) => parsed.options['paths']) ? { paths: mergedPaths([...reached]) } : {};
  return {
    config,
    roots: [...roots],
    // A TypeScript that ts-patch has patched would run the `plugins`, Prewire among them, in every program.
    options: { ...config.parsed.options, ...paths, plugins: undefined, noEmit: true, emitDeclarationOnly: false },
    foreign: new Set(referenced.flatMap(({ parsed }) => parsed.fileNames).filter((file) => !roots.has(file))),
  };
}

import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { groupBy } from '../../model/groups.js';
import { specifierOf, spelled } from '../../model/paths.js';
import { identityOf, isInstalled, isSourceName } from '../files.js';
import type { Loaded } from '../incremental/affected.js';

/** Makes a function that gives the path by which some files are known, for any other path of one of them. */
export function spellingFinder(files: ReadonlySet<string>): (path: string) => string | undefined {
  let byIdentity: Map<string, string> | undefined;
  return (path) => {
    if (files.has(spelled(path))) return spelled(path);
    byIdentity ??= new Map([...files].map((file) => [identityOf(file), file]));
    return byIdentity.get(identityOf(path));
  };
}

/** TypeScript takes two paths of one file for two modules, where Node and bundlers load it once. */
export function twiceSpelled({ files, compiler }: Loaded): Diagnostic[] {
  const own = files.filter((file) => isSourceName(file) && !isInstalled(file));
  return [...groupBy(own, (file) => [identityOf(file)]).values()].flatMap(([first, second]) => {
    if (!second || !/\bclass\b|\bprewire\b/.test(compiler.sourceFile(first!)!.text)) return [];
    const span = { file: second, start: 0, end: 1, line: 1, column: 1 };
    return report('two-spellings', span, { other: specifierOf(first!, second) });
  });
}

import { posix } from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { report } from '../diagnostics/report.js';
import { joinPath } from '../model/paths.js';
import type { Span } from '../model/types.js';
import type { Finder, Found } from './find.js';
import { format, stampComment } from './format.js';
import type { Package } from './packages.js';
import { splitId } from './relocate.js';

/** Whether a declaration file is the one that the metadata was written with, as far as its stamp can tell. */
export function isCurrent(found: Found, file: string, finder: Finder): boolean {
  const stamp = found.listed.get(file);
  return stamp === undefined || (finder.text(file)?.includes(stampComment(stamp)) ?? true);
}

/** The one thing most wrong with a library, given the program's declaration files that lie in its folder. */
export function verify(
  found: Found,
  home: Package | undefined,
  files: readonly string[],
  finder: Finder,
): Diagnostic | undefined {
  const library = home ? `'${home.name}'` : `the project in '${posix.basename(found.folder)}'`;
  const span = placeOf(found);
  const { parsed } = found;
  if (parsed.kind === 'newer') return report('newer-metadata', span, { library, format: parsed.format, known: format });
  if (parsed.kind === 'broken') return report('broken-metadata', span, { library, reason: parsed.reason });

  const short = (file: string) => file.slice(found.folder.length + 1);
  const inProgram = new Set(files);
  const unseen = new Map<string, string>();
  for (const { id, name, role } of parsed.metadata.facts.declarations) {
    const original = joinPath(found.folder, splitId(id)[0]);
    // Where the source lies at that place, this is the project's own output from an earlier build.
    if (role && !inProgram.has(original) && finder.text(original.replace(/\.d(\.[cm]?ts)$/, '$1')) === undefined) {
      unseen.set(name, original);
    }
  }

  const stale = files.filter((file) => !isCurrent(found, file, finder));
  for (const file of [...stale, ...files.filter((other) => found.listed.get(other) === undefined)]) {
    for (const [, name = ''] of finder.text(file)?.matchAll(/\bdeclare class ([\p{ID_Continue}$]+)/gu) ?? []) {
      const original = unseen.get(name);
      if (original) {
        return report('bundled-declarations', span, { library, name, file: short(file), original: short(original) });
      }
    }
  }
  return stale[0] === undefined ? undefined : report('stale-metadata', span, { library, file: short(stale[0]) });
}

/** An empty span, since the file's one line is no use to a reader. */
export function placeOf(found: Found): Span {
  return { file: found.file, start: 0, end: 0, line: 1, column: 1 };
}

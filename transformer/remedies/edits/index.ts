import type { SourceModel } from '../../model/source.js';
import type { Compiler } from '../../read/compiler.js';
import { createIdentity } from '../../read/identity.js';
import type { Change, Edit, SourceAccess } from '../changes.js';
import { createImports } from './imports.js';
import { lazyEdits, usedAtOnce } from './lazy.js';
import type { Workspace } from './locate.js';
import { needsInstance, orderEdits, staticEdits } from './marks.js';

/** Reads what remedies need from the syntax, and writes them as edits. Nothing is read until it is asked for. */
export function sourceAccess(compiler: Compiler, sources: ReadonlyMap<string, SourceModel>): SourceAccess {
  const workspace: Workspace = { compiler, sources, identity: createIdentity(compiler) };
  return {
    usedAtOnce: (held, passes) => usedAtOnce(workspace, held, passes),
    needsInstance: (method) => needsInstance(workspace, method),
    editsFor: (changes) => editsFor(workspace, changes),
  };
}

function editsFor(workspace: Workspace, changes: readonly Change[]): Edit[] | undefined {
  const imports = createImports(workspace);
  const passes = changes.flatMap((change) => (change.kind === 'lazy' ? change.passes : []));
  const parts = changes.flatMap((change) => {
    if (change.kind === 'lazy') return change.sites.map((held) => lazyEdits(workspace, imports, held, passes));
    if (change.kind === 'static') return [staticEdits(workspace, change)];
    // Where a call should move, or whether a dependency can go, is the user's to say.
    return [change.kind === 'order' ? orderEdits(workspace, imports, change) : undefined];
  });
  if (!parts.every((part) => part !== undefined)) return undefined;
  const edits = [...parts.flat(), ...imports.edits()].sort(
    (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.start - b.start || a.end - b.end,
  );
  const overlaps = edits.some(
    (edit, index) => edit.file === edits[index - 1]?.file && edit.start <= edits[index - 1]!.end,
  );
  // An editor must not write into an installed package.
  return overlaps || edits.some(({ file }) => file.includes('/node_modules/')) ? undefined : edits;
}

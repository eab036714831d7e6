/** Edits that give back what `tsc` would have emitted, and what erasing decorators or bundling would take away. */
import type MagicString from 'magic-string';
import type { SourceModel } from '../../model/source.js';
import { isStatic } from '../../plan/loading/graph.js';
import type { Emission } from '../emission.js';
import { nameSetter } from './names.js';

/** A statement that uses the imports whose other uses are erased, so that no compiler drops them. */
export function keepImports({ loading }: Emission, { file, module }: SourceModel): string | undefined {
  const names = module.imports.flatMap((edge) => (loading.keeps(edge, file) ? edge.erased : []));
  return names.length > 0 ? `void (() => [${names.join(', ')}]); // Keeps these imports in their place.` : undefined;
}

/** TypeScript emits metadata only for what is decorated, so a decorator that does nothing stands in for Prewire's. */
export function keepMetadata({ loading }: Emission, text: MagicString, { file, module }: SourceModel): void {
  if (module.classes.bare.length === 0) return;
  const importers = loading.graph.above([file], isStatic);
  for (const { at, specifiers } of module.classes.bare) {
    // Metadata reads classes as the file loads, which would throw for one that an import cycle has yet to declare.
    const isCyclic = module.imports.some(
      ({ specifier, target }) => target && specifiers.includes(specifier) && importers.has(target),
    );
    if (!isCyclic) text.prependRight(at, ' @(() => {}) ');
  }
}

/** Sets each class's `name` before anything can read it. */
export function keepNames({ keepsNames }: Emission, text: MagicString, { module }: SourceModel): void {
  for (const { name, bodyStart } of keepsNames ? module.classes.names : [])
    text.prependLeft(bodyStart, ` ${nameSetter(name)}`);
}

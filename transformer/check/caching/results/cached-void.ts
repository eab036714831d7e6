import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import { membersOf } from '../../../model/caching/shape-nodes.js';
import { oncePerPlace, type Usage } from '../usages.js';

/** A result of `undefined` is a value like any other; `void` says that the method is called for its effects. */
export function cachedVoid(usages: readonly Usage[]): Diagnostic[] {
  return oncePerPlace(
    usages
      .filter(({ operation, signature: { value } }) => {
        const isVoid = membersOf(value.nodes, 0).every((member) => value.nodes[member]!.kind === 'void');
        return operation.kind === 'Cacheable' && isVoid;
      })
      .map(({ span, label }) => report('cached-void', span, { method: label })),
  );
}

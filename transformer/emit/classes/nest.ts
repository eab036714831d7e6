import type MagicString from 'magic-string';
import type { Declaration } from '../../model/declarations.js';
import type { ClassLayout } from '../../model/layout.js';
import type { DeclarationId } from '../../model/types.js';
import type { Variant } from '../../plan/plan.js';
import type { FileScope } from '../file-scope.js';
import { quote } from '../text.js';

/** For the class of each variant, whether all that any plan does for it is to cache. */
export function hostedClasses(variants: readonly Variant[]): Map<DeclarationId, boolean> {
  const classes = new Map<DeclarationId, boolean>();
  for (const { declaration, fields, inits, destroys, advised } of variants) {
    const more =
      fields.length + inits.length + destroys.length > 0 || advised.some(({ advisors }) => advisors.length > 0);
    classes.set(declaration.id, !more && classes.get(declaration.id) !== false);
  }
  return classes;
}

/** Has Nest hand a class's objects to the plan. */
export function hookIntoNest(
  text: MagicString,
  scope: FileScope,
  { key, name }: Declaration,
  layout: ClassLayout,
  onlyCaches: boolean,
): void {
  const hook = `${scope.runtime('nest', 'madeByNest')}(${quote(key)}, ${quote(name)}, ${onlyCaches})`;
  // In a class with a legacy decorator, a static block has no `this`.
  if (layout.decorators) text.appendLeft(layout.decorators.at(-1)!.end, ` @${hook}`);
  else text.appendLeft(layout.bodyStart, ` static { ${hook}(this); }`);
}

import type MagicString from 'magic-string';
import type { Declaration, Method } from '../../model/declarations.js';
import { shippedGates } from '../../model/gates.js';
import { instanceType, type Hierarchy } from '../../model/hierarchy.js';
import type { ClassLayout, DecoratorLayout } from '../../model/layout.js';
import type { DeclarationId } from '../../model/types.js';
import type { Plan } from '../../plan/plan.js';
import type { FileScope } from '../file-scope.js';
import { quote } from '../text.js';

/** The static method that gives a class's posts. Libraries ship it, so its name never changes. */
export const postsOf = ({ key }: Declaration): string => `prewire:${key}:posts`;

/** For each class, the members that need a gate: for a plan, or in a `library`'s classes for the plans of others. */
export function gatedMembers(
  hierarchy: Hierarchy,
  plans: readonly Plan[],
  library: readonly Declaration[],
): Map<DeclarationId, Set<string>> {
  const gated = new Map<DeclarationId, Set<string>>();
  const add = ({ id }: Declaration, name: string) => gated.set(id, (gated.get(id) ?? new Set<string>()).add(name));
  for (const { advised } of plans.flatMap(({ beans }) => beans).flatMap(({ variants }) => variants)) {
    for (const { owner, method } of advised.flatMap(({ gate, captured = [] }) =>
      gate ? [gate, ...captured] : captured,
    ))
      add(owner, method.name);
  }
  for (const declaration of library) {
    for (const name of shippedGates(declaration, hierarchy.lineage(instanceType(declaration)))) add(declaration, name);
  }
  return gated;
}

/** Puts gates on the named members of a class. */
export function addGates(
  text: MagicString,
  scope: FileScope,
  declaration: Declaration,
  layout: ClassLayout,
  names: ReadonlySet<string>,
): void {
  const [posts, store] = [scope.local(`${declaration.name}$posts`), scope.local(`${declaration.name}$store`)];
  // Both are hoisted, and so are there however early the class is evaluated.
  text.append(`\nvar ${store};\nfunction ${posts}() { return (${store} ??= { __proto__: null }); }\n`);
  const holder = quote(postsOf(declaration));
  const addressOf = ({ name }: Method) => `[${posts}, ${holder}, ${quote(name)}]`;
  const members = [`static ${holder}() { return ${posts}(); }`];

  const undecorated: string[] = [];
  for (const method of declaration.methods.filter(({ name, isStatic }) => !isStatic && names.has(name))) {
    const { value, decorators } = layout.members.get(method.name)!;
    if (value) {
      text.appendLeft(
        value.start,
        ` ${scope.runtime('gates', 'gateField')}(this, ${addressOf(method)}, ${method.form === 'property'}, `,
      );
      text.prependRight(value.end, ')');
    } else if (decorators) {
      const open = `@${scope.runtime('gates', 'gate')}(${addressOf(method)}, ${method.caching.length === 0}`;
      decorate(text, open, decorators, method.decorators!.filter(({ position }) => position === 'above').length);
    } else undecorated.push(addressOf(method));
  }

  if (undecorated.length > 0) {
    const gates = `${scope.runtime('gates', 'gateMethods')}(${undecorated.join(', ')})`;
    // A standard class decorator runs before the static blocks, and must see the gates.
    if (layout.decorators) text.appendLeft(layout.decorators.at(-1)!.end, ` @${gates}`);
    else members.push(`static { ${gates}(this); }`);
  }
  text.appendLeft(layout.bodyStart, ` ${members.join(' ')}`);
}

/** Writes the gate's decorator under those that stay `above` it. The rest become its arguments, in their places. */
function decorate(text: MagicString, open: string, decorators: readonly DecoratorLayout[], above: number): void {
  decorators.slice(above).forEach(({ start, end, hasReceiver }, index) => {
    text.update(start, start + 1, `${index === 0 ? open : ''}, ${hasReceiver ? '(...args$) => ' : ''}`);
    if (hasReceiver) text.appendLeft(end, '(...args$)');
  });
  text.appendLeft(decorators.at(-1)!.end, above === decorators.length ? ` ${open})` : ')');
}

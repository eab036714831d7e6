import type MagicString from 'magic-string';
import type { Declaration, Method } from '../../model/declarations.js';
import { memberKey } from '../../model/hierarchy.js';
import type { ClassLayout, MemberLayout } from '../../model/layout.js';
import type { SourceModel } from '../../model/source.js';
import type { Range } from '../../model/types.js';
import type { Emission } from '../emission.js';
import type { FileScope } from '../file-scope.js';
import { quote } from '../text.js';
import { addGates } from './gates.js';
import { defaultsOf, MARKER } from './names.js';
import { hookIntoNest } from './nest.js';

/** Removes Prewire's decorators. Options that hold code move into a static method, and so keep their scope and their lines. */
export function erase(text: MagicString, source: SourceModel): void {
  for (const { start, end, replacement, keep } of source.erasures) {
    const kept = keep?.range ?? { start: end, end };
    if (replacement) text.update(start, kept.start, replacement);
    else text.remove(start, kept.start);
    if (!keep) continue;
    text.remove(kept.end, end);
    text.prependRight(kept.start, ` static ${quote(keep.holder)}() { return (`).appendLeft(kept.end, '); }');
    text.move(kept.start, kept.end, source.layouts.get(keep.id)!.bodyStart);
  }
}

/** Adds what plans need to reach in a class. */
export function equip(
  emission: Emission,
  text: MagicString,
  source: SourceModel,
  declaration: Declaration,
  layout: ClassLayout,
  scope: FileScope,
): void {
  const members: string[] = [];
  // A proxy's prototype names the real class as its constructor.
  if (emission.advised.has(declaration.id))
    for (const end of layout.newTargets) text.appendLeft(end, '.prototype.constructor');
  if (emission.isMarked(declaration)) members.push(`static ${quote(MARKER)}() { return ${quote(declaration.key)}; }`);
  for (const { name } of declaration.fields.filter((field) => field.name.startsWith('#'))) {
    members.push(`set ${quote(memberKey(declaration, name))}(value) { this.${name} = value; }`);
  }
  for (const method of declaration.methods) {
    const place = method.isStatic ? undefined : layout.members.get(method.name);
    if (!place) continue;
    for (const { holder, hasOptions } of method.markers ?? [])
      if (!hasOptions) members.push(`static ${quote(holder)}() {}`);
    // A program that imports a library may aim a pointcut at any of its methods.
    const mayBeAdvised = emission.options.library || emission.advised.get(declaration.id)?.has(method.name);
    if (place.parameters && mayBeAdvised)
      members.push(defaults(text, defaultsOf(declaration, method.name), place.parameters));
    if (method.name.startsWith('#') && method.decorators && !method.factory) {
      // Other libraries' decorators see its name, so it stays where it is, behind a gate if it is advised.
      const key = quote(memberKey(declaration, method.name));
      if (method.lifecycle || method.markers) members.push(`${key}(...args) { return this.${method.name}(...args); }`);
    } else if (method.name.startsWith('#') && isReachedByPlan(method)) {
      // A subclass cannot wrap a private name, so the body moves to a name that it can, and the private one forwards.
      const key = quote(memberKey(declaration, method.name));
      text.update(place.name.start, place.name.end, key);
      text.appendLeft(place.end, ` ${method.name}(...args) { return this[${key}](...args); }`);
    }
  }
  if (members.length) text.appendLeft(layout.bodyStart, ` ${members.join(' ')}`);
  const gated = emission.gated.get(declaration.id);
  if (gated) addGates(text, scope, declaration, layout, gated);
  const onlyCaches = emission.hosted.get(declaration.id);
  if (onlyCaches !== undefined) hookIntoNest(text, scope, declaration, layout, onlyCaches);
}

function isReachedByPlan({ caching, advice, lifecycle, factory, markers }: Method): boolean {
  return (
    caching.length + advice.length > 0 || markers !== undefined || lifecycle !== undefined || factory !== undefined
  );
}

/** A method that applies the parameters' defaults, in the class's own scope, and returns the arguments. */
function defaults(text: MagicString, name: string, parameters: NonNullable<MemberLayout['parameters']>): string {
  const slice = ({ start, end }: Range) => text.slice(start, end);
  const words = (range: Range | undefined): string[] => (range && slice(range).match(/[\p{ID_Continue}$]+/gu)) ?? [];
  const given = parameters.map((_, index) => `argument$${index}`);
  const statements = parameters.flatMap((parameter, index) => {
    const isUsedLater = parameters
      .slice(index + 1)
      .some(({ initializer }) => words(initializer).some((word) => words(parameter.name).includes(word)));
    return [
      ...(parameter.initializer
        ? [`if (${given[index]} === undefined) ${given[index]} = (${slice(parameter.initializer)});`]
        : []),
      ...(isUsedLater ? [`let ${slice(parameter.name)} = ${given[index]};`] : []),
    ];
  });
  return `static ${quote(name)}(${given.join(', ')}) { ${statements.join(' ')} return [${given.join(', ')}]; }`;
}

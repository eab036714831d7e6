import type { Marked, Marker } from '../markers.js';
import type { Method } from '../proxy-state.js';

/** One use of a marker. `key` is the method's property, and `holder` the static method that gives the options. */
type Mark = readonly [method: string, key: string, holder: string, isPublic: boolean];

/** A bean, with the marks of each class that it may have. */
type Candidate = readonly [bean: object | undefined, name: string, marks: readonly Mark[]];

type Methods = Record<string, Method | undefined>;

/** What a `Marked` site gets. `originals` has the object behind each wrapper that a processor has made. */
export function marked(
  candidates: readonly Candidate[],
  originals?: WeakMap<object, object>,
): Marked<Marker<unknown, Method>>[] {
  const seen = new Set<object>();
  return candidates.flatMap(([bean, beanName, marks]) => {
    const target = bean && (originals?.get(bean) ?? bean);
    // One object may be two beans.
    if (!target || seen.size === seen.add(target).size) return [];
    const classes = classesOf(target, marks);
    return marks.flatMap((mark) => {
      const [method, key, holder, isPublic] = mark;
      if (!classes.has(mark)) return [];
      // A wrapper stands for the bean's public methods, as far as it has them.
      const receiver = (isPublic && typeof (bean as Methods)[key] === 'function' ? bean : target) as Methods;
      const options = classes.get(mark)![holder]!() ?? {};
      return { bean, beanName, method, options, invoke: (...args: unknown[]) => receiver[key]!(...args) };
    });
  });
}

/** The marks that hold for an object, each with its class: for each method, those of the nearest class that has any. */
function classesOf(object: object, marks: readonly Mark[]): Map<Mark, Methods> {
  const found = new Map<Mark, Methods>();
  const decided = new Set<string>();
  for (let prototype = object; (prototype = Object.getPrototypeOf(prototype));) {
    const Class = Object(prototype.constructor) as Methods;
    const own = marks.filter(([, key, holder]) => !decided.has(key) && Object.hasOwn(Class, holder));
    for (const mark of own) found.set(mark, Class);
    for (const [, key] of own) decided.add(key);
  }
  return found;
}

/** Notes the object behind what the processors have made of it. */
export function standsFor(originals: WeakMap<object, object>, exposed: unknown, target: object): void {
  if (exposed !== target && Object(exposed) === exposed) originals.set(exposed as object, target);
}

import { callAll } from './invoke.js';
import { consume } from './members.js';
import {
  apart,
  contentsOf,
  elementsOf,
  isLiteral,
  ofKind,
  sourceOf,
  union,
  VARYING,
  type Frame,
  type List,
  type Values,
} from './values.js';

/** Functions of the platform that give back what they get. */
const HANDS_ON = /^(?:Promise\.(?:resolve|all|race|any)|Object\.(?:freeze|seal))$/;
const LISTS = /^(?:Object\.(?:values|entries|fromEntries)|Array\.(?:from|of))$/;
/** Functions that give something else each time. */
const VARIES = /random|uuid|nanoid|ulid|cuid|hrtime|(?:^|\.)(?:now|v[47]|Symbol)$/i;

/**
 * A call of code that cannot be followed, on `objects`. It is taken to read its arguments, to call the functions among
 * them, and to keep those for later calls, as a client does with a callback for its token.
 */
export function callOutside(frame: Frame, name: string, objects: Values, args: readonly Values[]): Values {
  const { tracer, run, span } = frame;
  run.facts.push({ kind: 'outside', name, span });
  const given = union(...args);
  if (HANDS_ON.test(name)) return given;
  if (LISTS.test(name)) {
    const [first = [], mapper = []] = args;
    const items = union(
      ...elementsOf(first).map((item) => (isLiteral(item) ? union(...item.fields.values()) : [item])),
    );
    const marks = consume(
      frame,
      first.filter((value) => value.kind === 'instance' && !isLiteral(value)),
    );
    return [{ kind: 'list', items: union(elementsOf(items), marks, callAll(frame, mapper, [items])) }];
  }
  // Work that has a request of its own reads nothing of the caller's.
  if (name === 'runInRequest') return callAll(apart(tracer, run.home, span), args[0] ?? [], []);
  if (name === 'getStore') return [sourceOf(tracer, name, 'an AsyncLocalStorage')];

  const kept = ofKind(objects, 'list').flatMap(({ items }) => items);
  const callbacks = contentsOf(given).filter(({ kind }) => kind === 'closure' || kind === 'handle');
  const results = union(callAll(frame, callbacks, []), callAll(frame, kept, []));
  const marks = consume(
    frame,
    union(
      given,
      results,
      objects.filter(({ kind }) => kind !== 'list'),
      kept,
    ),
  );
  const wrapper: Values = callbacks.length > 0 ? [{ kind: 'list', items: callbacks, opaque: true }] : [];
  return union(marks, wrapper, results, VARIES.test(name) ? [VARYING] : []);
}

/** `new` of a class that cannot be followed. */
export function newOutside(frame: Frame, name: string, args: readonly Values[]): Values {
  if (/^(?:Weak)?(?:Map|Set)$|^Array$/.test(name)) {
    return [{ kind: 'list', items: elementsOf(union(...args)), isEmpty: args.length === 0 }];
  }
  const made = callOutside(frame, name, [], args);
  const isNow = args.length === 0 && /^(?:Date|ObjectId)$/.test(name);
  const object: List = { kind: 'list', items: ofKind(made, 'list').flatMap(({ items }) => items), opaque: true };
  return [object, ...ofKind(made, 'varying'), ...(isNow ? [VARYING] : [])];
}

/** A method of an array or a collection. */
export function callList(frame: Frame, list: List, name: string, args: readonly Values[]): Values {
  const given = union(...args);
  if (/^(?:push|unshift|add|set)$/.test(name)) {
    list.items = union(list.items, elementsOf(given));
    return [list];
  }
  const { items } = list;
  const results = callAll(frame, ofKind(given, 'closure'), name.startsWith('reduce') ? [[], items] : [items]);
  const marks = consume(
    frame,
    given.filter(({ kind }) => kind !== 'closure' && kind !== 'list'),
  );
  if (/^(?:get|at|find|findLast|pop|shift)$/.test(name)) return union(items, marks, consume(frame, results));
  if (/^(?:map|flatMap)$/.test(name))
    return [{ kind: 'list', items: union(elementsOf(results), ofKind(items, 'varying')) }];
  if (/^(?:filter|slice|concat|flat|values|keys|entries|sort|reverse|to[A-Z]\w+ed)$/.test(name)) {
    const added = name === 'concat' ? elementsOf(given) : [];
    return [{ kind: 'list', items: union(items, added, marks, consume(frame, results)) }];
  }
  return union(marks, consume(frame, union(results, name === 'join' ? items : ofKind(items, 'varying'))));
}

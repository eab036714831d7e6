import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import type { ShapeNode } from '../../../model/caching/index.js';
import { findFlaw, type Judge } from '../flaws.js';
import { followMethod, objectOf, only, reach, type Tracer } from '../trace/index.js';
import { oncePerPlace, type Usage } from '../usages.js';

export type SingleUse = 'a stream' | 'an iterator' | 'a message with a body' | 'an observable';

/** What makes an observable that does its work once, or has none to do. */
const SHARING = /^(?:share|shareReplay|publishReplay|connectable|asObservable)$/;

/** A result that its first caller uses up, or whose work is done anew for each. On Redis, it is unstorable as well. */
export function singleUseResult(usages: readonly Usage[], tracerOf: () => Tracer): Diagnostic[] {
  return oncePerPlace(
    usages.flatMap((usage) => {
      const { operation, manager, signature, span, label } = usage;
      if (operation.kind === 'CacheEvict' || manager?.managers?.some(({ store }) => store === 'redis')) return [];
      // What an object with methods keeps inside, such as a client's socket, is its own affair.
      const flaw = findFlaw(signature.value, 'result', usedUp, (node) => node.kind !== 'object' || !node.hasBehaviour);
      if (!flaw || (flaw.what === 'an observable' && isShared(tracerOf(), usage))) return [];
      const facts = { method: label, path: flaw.path === 'result' ? 'it' : flaw.path, what: flaw.what as SingleUse };
      return [report('single-use-result', span, facts)];
    }),
  );
}

const usedUp: Judge = (node): SingleUse | undefined => (node.kind === 'builtin' ? byName(node.name) : byMembers(node));

/** A socket and a writable stream are left out: those are cached to be shared. */
function byName(name: string): SingleUse | undefined {
  if (
    /^(?:Readable(?:Stream|Base)?|ReadStream|IncomingMessage|PassThrough|Transform|(?:Gun|G|Un)zip|(?:In|De)flate)$/.test(
      name,
    )
  )
    return 'a stream';
  if (/^(?:Response|Request)$/.test(name)) return 'a message with a body';
  return /(?:Iterator|IteratorObject|Generator|^AsyncIterable)$/.test(name) ? 'an iterator' : undefined;
}

function byMembers(node: ShapeNode): SingleUse | undefined {
  if (node.kind !== 'object') return undefined;
  const has = (name: string) => node.behaviour?.includes(name) || node.fields.some((field) => field.name === name);
  const iterates = has('__@iterator') || has('__@asyncIterator');
  if (has('bodyUsed')) return 'a message with a body';
  if (has('getReader') || (has('pipe') && has('read') && !has('remoteAddress'))) return 'a stream';
  if (has('next') && iterates) return 'an iterator';
  // A subject can be given values, and so has a life of its own.
  const isCold = has('subscribe') && !has('next') && (has('pipe') || node.name.includes('Observable'));
  return isCold ? 'an observable' : undefined;
}

function isShared(tracer: Tracer, { bean, variant, advised: { method, owner } }: Usage): boolean {
  const object = objectOf(tracer, bean, variant);
  const calls = only(reach(object && followMethod(tracer, object, method.name, method.span, owner)), 'outside');
  // `from(promise)` and `of(value)` have done their work already.
  const isSettled = /^(?:of|from)$/.test(
    calls.findLast(({ way }) => way.run.term && !way.call?.from.call)?.fact.name ?? '',
  );
  return isSettled || calls.some(({ fact }) => SHARING.test(fact.name));
}

import type { CacheFacts, ManagerFacts } from '../model/caching.js';
import type { Span } from '../model/types.js';
import { toJson, type Static } from './static.js';
import { spanOf } from './syntax.js';

/**
 * What the options of a `memoryCaches(...)` or `redisCaches(...)` call show. Whatever cannot be evaluated is taken at
 * its most permissive, so that no check refuses a program on a guess.
 */
export function readManagerOptions(store: 'memory' | 'redis', span: Span, options: Static | undefined): ManagerFacts {
  const listed = property(options, 'caches');
  const defaults = property(options, 'defaults');
  const entries = listed !== 'unknown' && listed?.kind === 'object' ? listed : undefined;
  const caches = [...(entries?.properties ?? [])].map(([name, cache]) => ({ name, ...factsOf(cache) }));
  const lifetimes = [...(entries?.properties.values() ?? []), defaults].flatMap((cache) => {
    const ttl = property(cache, 'ttl');
    return ttl !== 'unknown' && ttl?.kind === 'value' ? [{ value: toJson(ttl) ?? null, span: spanOf(ttl.node) }] : [];
  });
  const facts = { store, span, ...(lifetimes.length > 0 && { lifetimes }) };
  if (listed && !entries?.complete) return { ...facts, defaults: factsOf('unknown') };
  return { ...facts, ...(entries && { caches }), ...(defaults && { defaults: factsOf(defaults) }) };
}

/** A property's value; nothing where it is certainly absent. */
function property(object: Static | 'unknown' | undefined, name: string): Static | 'unknown' | undefined {
  if (object === undefined) return undefined;
  if (object === 'unknown' || object.kind === 'dynamic') return 'unknown';
  if (object.kind !== 'object') return undefined;
  const value = object.properties.get(name);
  if (!value) return object.complete ? undefined : 'unknown';
  return value.kind === 'value' && value.value === undefined ? undefined : value;
}

function factsOf(options: Static | 'unknown'): CacheFacts {
  return { hasCodec: property(options, 'codec') !== undefined, hasTtl: property(options, 'ttl') !== undefined };
}

import { hasHiddenState } from './keys/classes.js';
import type { CacheOptions } from './manager.js';

/** Keeps callers from changing an entry. A value passes through it on its way into the cache, and on its way out. */
export type Protect = (value: unknown) => unknown;

/** `Object.freeze` does not reach what these change. */
const MUTATORS = /^(set|add$|delete$|clear$)/;

/** What a cache's `results` asks for; nothing for `'shared'`. */
export function protection(results: CacheOptions['results'], name: string): Protect | undefined {
  if (results === undefined || results === 'shared') return undefined;
  if (results === 'frozen') return freezer();
  if (results === 'copied') return copier();
  throw new TypeError(`The results of cache '${name}' are '${String(results)}'. Write 'shared', 'frozen' or 'copied'.`);
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

// Both walks use a list, not the stack, since a result may be a long chain.

function freezer(): Protect {
  // `Object.isFrozen` would not do: it says nothing about the parts.
  const frozen = new WeakSet<object>();
  const refusal = {
    value() {
      throw new TypeError("This cached result is frozen. Change a copy, or give its cache results: 'copied'.");
    },
  };
  return (value) => {
    if (!isObject(value) || frozen.has(value)) return value;
    for (let pending: unknown[] = [value]; pending.length > 0;) {
      const part = pending.pop();
      // Bytes cannot be frozen, and a frozen `RegExp` cannot search.
      if (!isObject(part) || frozen.has(part) || ArrayBuffer.isView(part) || part instanceof RegExp) continue;
      frozen.add(part);
      for (const name of Reflect.ownKeys(part)) pending.push(Object.getOwnPropertyDescriptor(part, name)!.value);
      if (part instanceof Map || part instanceof Set) part.forEach((member, key) => pending.push(member, key));
      const kind = [Map, Set, Date].find((each) => part instanceof each);
      for (const name of kind && Object.isExtensible(part) ? Object.getOwnPropertyNames(kind.prototype) : []) {
        if (MUTATORS.test(name)) Object.defineProperty(part, name, refusal);
      }
      Object.freeze(part);
    }
    return value;
  };
}

function copier(): Protect {
  const opaque = new WeakMap<object, boolean>();

  /** An object of the same kind without its fields and members; nothing if its state is out of reach. */
  const blank = (value: object): object | undefined => {
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) return {};
    if (prototype === Array.prototype) return [];
    if (prototype === null) return Object.create(null);
    if (value instanceof URL) return new URL(value);
    if (value instanceof URLSearchParams) return new URLSearchParams(value);
    if (!opaque.has(prototype)) opaque.set(prototype, hasHiddenState(prototype));
    const made = opaque.get(prototype) ? undefined : sameKind(value);
    return made && Object.setPrototypeOf(made, prototype);
  };

  return (value) => {
    if (!isObject(value)) return value;
    const copies = new Map<object, object>();
    const copyOf = (part: unknown): unknown => {
      if (!isObject(part)) return part;
      if (!copies.has(part)) copies.set(part, blank(part) ?? part);
      return copies.get(part);
    };
    const result = copyOf(value);
    for (const [from, to] of copies) if (from !== to) fillIn(from, to, copyOf);
    return result;
  };
}

/** The kind comes from the tag, so that objects of another realm are copied too. */
function sameKind(value: object): object | undefined {
  if (Array.isArray(value)) return [];
  if (ArrayBuffer.isView(value)) {
    // `structuredClone` would copy all of the pool that a small `Buffer` is cut from.
    const bytes = value.buffer.slice(value.byteOffset, value.byteOffset + value.byteLength);
    return new (globalThis as unknown as Record<string, new (bytes: unknown) => object>)[kindOf(value)]!(bytes);
  }
  switch (kindOf(value)) {
    case 'Map':
      return new Map();
    case 'Set':
      return new Set();
    case 'Error':
      return new Error();
    case 'Date':
    case 'RegExp':
    case 'ArrayBuffer':
      return structuredClone(value);
    case 'Object':
      return {};
    default:
      // A user's class may set a tag of its own; the platform's keep their state out of sight.
      return Object.keys(value).length > 0 ? {} : undefined;
  }
}

function fillIn(from: object, to: object, copyOf: Protect): void {
  if (ArrayBuffer.isView(from) || from instanceof URL || from instanceof URLSearchParams) return;
  const kind = kindOf(from);
  if (kind === 'Map') {
    (from as Map<unknown, unknown>).forEach((member, key) => Map.prototype.set.call(to, copyOf(key), copyOf(member)));
  } else if (kind === 'Set') {
    (from as Set<unknown>).forEach((member) => Set.prototype.add.call(to, copyOf(member)));
  }
  for (const name of Reflect.ownKeys(from)) {
    const field = Object.getOwnPropertyDescriptor(from, name)!;
    // Assigning is several times as fast, but would meet an inherited setter, such as that of `__proto__`.
    if ('value' in field && field.enumerable && !(name in to))
      (to as Record<PropertyKey, unknown>)[name] = copyOf(field.value);
    else if (kind === 'Error' && name === 'stack') (to as Error).stack = (from as Error).stack!;
    else
      Object.defineProperty(
        to,
        name,
        'value' in field ? { ...field, value: copyOf(field.value), writable: true } : field,
      );
  }
}

function kindOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

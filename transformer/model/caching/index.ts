import type { Json, Span, Timing } from '../types.js';

/** A type by its structure. Parts refer to one another by their index in `nodes`, so recursive types are finite. */
export interface Shape {
  /** As the user would write it, for messages. */
  readonly text: string;
  /** The type itself is the first. */
  readonly nodes: readonly ShapeNode[];
  /** Of a key function's result: it holds only constants and parts of the arguments, so the nodes tell all about it. */
  readonly transparent?: boolean;
}

export type ShapeNode =
  | {
      readonly kind: 'string' | 'number' | 'boolean' | 'bigint' | 'symbol' | 'null' | 'undefined' | 'void' | 'never';
      readonly literal?: string | number | boolean;
      /** Of a string that a key function builds: the fixed texts before, between and after the values. */
      readonly template?: readonly string[];
    }
  /** `any`, `unknown`, a type parameter, or a part too large to follow: nothing may be assumed about it. */
  | { readonly kind: 'unknown' }
  | { readonly kind: 'function' }
  | { readonly kind: 'union' | 'tuple'; readonly members: readonly number[] }
  | { readonly kind: 'array'; readonly element: number }
  /** `Date`, `Map`, `Set`, `Uint8Array`, `Promise` and the other classes of the platform. */
  | { readonly kind: 'builtin'; readonly name: string; readonly args: readonly number[] }
  | {
      readonly kind: 'object';
      readonly name: string;
      readonly isClass: boolean;
      /** Has methods or accessors. */
      readonly hasBehaviour: boolean;
      /** The names of its methods and accessors, where it has any. */
      readonly behaviour?: readonly string[];
      /** Has `#private` fields. */
      readonly hasHiddenState: boolean;
      /** Has an `accessor` field, whose value is as hidden. */
      readonly hasAccessorField?: boolean;
      /** Extends `Map`, `Date`, `Error` or another class of the platform. */
      readonly extendsBuiltin?: boolean;
      readonly fields: readonly { readonly name: string; readonly type: number; readonly optional: boolean }[];
      /** The type of an index signature's values. */
      readonly index?: number;
    };

/** The types of a cached method, as one class sees it: the type arguments of its bases are filled in. */
export interface CacheSignature {
  /** One for each parameter, with defaults applied. A rest parameter has its array type. */
  readonly parameters: readonly Shape[];
  /** For an async method, the resolved value. */
  readonly value: Shape;
  readonly timing: Timing;
  /** Where the result is a thenable with more to it than a promise has: its type, and one of those members. */
  readonly thenable?: { readonly type: string; readonly member: string };
}

/** An option's value where the compiler can evaluate it; otherwise (a function, say) it is read at run time. */
export type OptionValue =
  | { readonly kind: 'static'; readonly value: Json; readonly span: Span }
  | {
      readonly kind: 'runtime';
      /** The static method, added to the annotated class, that returns the options object as it was written. */
      readonly holder: string;
      readonly span: Span;
      /** What the function returns, for `key`, `keyFromResult`, `each` and `tags`. */
      readonly returns?: Shape;
      /** Of a `key` that is one expression, for help that builds on it. */
      readonly written?: { readonly parameters: string; readonly result: string };
    };

/** One `@Cacheable`, `@CachePut`, `@CacheEvict` or `@CacheConfig`, as a decorator or as a doc tag. */
export interface CacheAnnotation {
  readonly kind: 'Cacheable' | 'CachePut' | 'CacheEvict' | 'CacheConfig';
  readonly span: Span;
  readonly names: readonly string[];
  readonly options: Readonly<Record<string, OptionValue>>;
}

/** What the compiler can see of a `memoryCaches(...)` or `redisCaches(...)` call that a `@Bean` method returns. */
export interface ManagerFacts {
  readonly store: 'memory' | 'redis';
  readonly span: Span;
  /** Absent where the options list no caches, or cannot be read in full. */
  readonly caches?: readonly (CacheFacts & { readonly name: string })[];
  /** Absent where there are certainly no `defaults`. */
  readonly defaults?: CacheFacts;
  /** Each duration that the compiler can evaluate. One without an `option` is a `ttl`. */
  readonly lifetimes?: readonly { readonly value: Json; readonly span: Span; readonly option?: string }[];
}

/** The options of one cache, or a manager's defaults. An option that cannot be ruled out counts as given. */
export interface CacheFacts {
  readonly hasCodec: boolean;
  readonly hasTtl: boolean;
}

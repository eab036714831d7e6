/**
 * The model is plain JSON data, because libraries ship it as metadata. So that it can be moved between machines, a
 * declaration's id is always stored in a property named `id`, and a path in a property named `file`.
 */

/** `<absolute file>#<qualified name>`; TypeScript's own globals are `lib#<name>`, Prewire's `prewire#<name>`. */
export type DeclarationId = string;

/** UTF-16 offsets into a file's text, without its byte-order mark. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A place to show to the user. `line` and `column` count from 1. */
export interface Span extends Range {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/** A type as matching sees it: by declaration, never by shape. */
export type TypeRef =
  /** A class, an interface, an enum, or the alias of an object or function type. */
  | { readonly kind: 'named'; readonly id: DeclarationId; readonly args: readonly TypeRef[] }
  | { readonly kind: 'array'; readonly element: TypeRef }
  | { readonly kind: 'union' | 'intersection' | 'tuple'; readonly members: readonly TypeRef[] }
  | { readonly kind: 'literal'; readonly value: string | number | boolean }
  | { readonly kind: 'parameter'; readonly name: string }
  /** `string`, `undefined`, `object`, `any` and the like, or the printed form of a type without a name. */
  | { readonly kind: 'plain'; readonly text: string };

/** Whether a call gives a promise: never, always, or only sometimes (`T | Promise<T>`). */
export type Timing = 'sync' | 'async' | 'either';

import type { Setting } from './settings.js';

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
export type TypeRef = Written &
  /** A class, an interface, or the alias of an object or function type. */
  (
    | { readonly kind: 'named'; readonly id: DeclarationId; readonly args: readonly TypeRef[] }
    | { readonly kind: 'array'; readonly element: TypeRef }
    /** An enum is the union of its members. */
    | { readonly kind: 'union' | 'intersection' | 'tuple'; readonly members: readonly TypeRef[] }
    | { readonly kind: 'literal'; readonly value: string | number | boolean }
    | { readonly kind: 'parameter'; readonly name: string; readonly bound?: Bound }
    /** `string`, `undefined`, `object`, `any` and the like, or the printed form of a type without a name. */
    | ({ readonly kind: 'plain'; readonly text: string } & Provenance)
  );

/** What the source says of a type, beyond what it is to the type checker. */
export interface Written {
  /** The alias or the enum by which the user knows it. */
  readonly alias?: { readonly id: DeclarationId; readonly args: readonly TypeRef[] };
  /** Where `alias` only renames another alias: the last in that chain. */
  readonly renames?: { readonly id: DeclarationId };
  /** For a type that has no name, but is not spelled out either: its text, such as `Options['db']`. */
  readonly spelling?: string;
  /** The constant `X` of a type that is written as `z.infer<typeof X>`, or the like. */
  readonly schema?: { readonly id: DeclarationId };
  /** For `typeof SomeMarker`: that marker. Two markers may well have one type. */
  readonly marker?: { readonly id: DeclarationId };
  /** Whether its type arguments were left to their defaults. */
  readonly defaulted?: true;
  /** For an alias of `Readonly<T>`, `Pick<T, K>` or `Omit<T, K>`: that type, without its `K`. */
  readonly viewOf?: TypeRef;
  /** In an argument of a base class: what `Named` and `Value` ask for. */
  readonly qualifier?: string;
  readonly setting?: Setting;
}

/** Where a type without a name comes from. One that is spelled out in a class has only its text, as have all in format 1. */
export interface Provenance {
  /** The declarations that give it its members, as in `DbSchema` or `Options.db`. */
  readonly origins?: readonly { readonly id: DeclarationId }[];
  /** Whether it is the type of a value, which nobody declared. */
  readonly inferred?: true;
  /** The names of an object type's members, unless an index signature admits any. */
  readonly keys?: readonly string[];
  /** The declarations that its text names. */
  readonly uses?: readonly { readonly id: DeclarationId }[];
}

/** What a type parameter's constraint lets through. */
export interface Bound {
  readonly text: string;
  /** `string` and the like, and literals as JSON. */
  readonly primitives: readonly string[];
  /** For each object type among its alternatives, some of the members that it requires. */
  readonly objects: readonly (readonly string[])[];
}

/** Whether a call gives something with `then`: never, always, sometimes (`T | Promise<T>`), or its type does not say (`any`). */
export type Timing = 'sync' | 'async' | 'either' | 'unknown';

import type { DeclarationId, Span } from './types.js';

/** A span without its file, which is that of the `Flows` around it. A program has one for nearly every line. */
export type Spot = readonly [start: number, end: number, line: number, column: number];

/**
 * What code does with objects, and no more: constants, arithmetic and control flow are left out. It is enough to
 * follow a bean from a field into a local, a helper or a callback. An absent part stands for a constant.
 */
export type Term =
  | { readonly kind: 'this' | 'super' }
  /** A variable or a parameter. Slots are numbered through the whole file. */
  | { readonly kind: 'local'; readonly slot: number }
  /** A function, a class or a variable at the top level of a module. */
  | { readonly kind: 'global'; readonly id: DeclarationId }
  /** A name that the platform declares. */
  | { readonly kind: 'platform'; readonly name: string }
  /** `context.get(...)`, by the keys of its look-ups. */
  | { readonly kind: 'lookup'; readonly keys: readonly string[]; readonly at: Spot }
  | MemberTerm
  | CallTerm
  /** `any`: one of them. `data`: a primitive that is computed from them. */
  | { readonly kind: 'any' | 'data'; readonly parts: readonly Term[] }
  /** An array literal. One that `isEmpty` has no constants either. */
  | { readonly kind: 'list'; readonly parts: readonly Term[]; readonly isEmpty?: true }
  /** An object literal. A field without a name is a spread, or has a computed one. */
  | {
      readonly kind: 'record';
      readonly fields: readonly { readonly name?: string; readonly value: Term }[];
      readonly isEmpty?: true;
    }
  /** `element`: a member of a list. `spread`: all of them. `guard`: a test on which its function may refuse a call. */
  | { readonly kind: 'element' | 'spread' | 'return' | 'guard'; readonly of: Term }
  | { readonly kind: 'bind'; readonly slot: number; readonly value: Term }
  /** A parameter's default, which counts where a call has no argument at that position. */
  | { readonly kind: 'default'; readonly position: number; readonly value: Term }
  /** An assignment to a property, or, where `of` is a global and there is no name, to that. */
  | { readonly kind: 'write'; readonly of: Term; readonly name?: string; readonly value?: Term }
  | FunctionTerm;

export interface MemberTerm {
  readonly kind: 'member';
  readonly of: Term;
  /** Absent where it is computed. */
  readonly name?: string;
  /** Absent where it starts a longer expression, which has one. */
  readonly at?: Spot;
  /** It is only added to or logged to, as in the statement `this.seen.push(id)`. */
  readonly idle?: true;
}

export interface CallTerm {
  readonly kind: 'call' | 'new';
  readonly callee: Term;
  readonly args: readonly Term[];
  readonly at: Spot;
  /** The method's name says that it changes its object, as `push` does. */
  readonly changes?: true;
}

export interface FunctionTerm {
  readonly kind: 'function';
  /** The slot of each. */
  readonly parameters: readonly number[];
  readonly rest?: true;
  readonly arrow?: true;
  /** Reading the property calls it. */
  readonly getter?: true;
  readonly body: readonly Term[];
}

export interface ClassFlow {
  readonly id: DeclarationId;
  /** The constructor, with parameter properties and field initialisers written out. */
  readonly construct: FunctionTerm;
  /** Methods and getters, and static fields. */
  readonly members: readonly { readonly name: string; readonly isStatic?: true; readonly value: Term }[];
  readonly fields: readonly FieldFlow[];
  /** What its methods do to its fields: assign one, or change what it holds. Without a name, it may be any field. */
  readonly changes: readonly { readonly name?: string; readonly by: string; readonly assigns: boolean }[];
  /** The last argument of each decorator that has one, by the decorator's start. `written` is a digest of its text. */
  readonly decorators: readonly { readonly start: number; readonly written: string; readonly value?: Term }[];
}

export interface FieldFlow {
  readonly name: string;
  readonly isPublic: boolean;
  readonly isReadonly: boolean;
}

/** What the code of one source file does with objects. */
export interface Flows {
  readonly file: string;
  readonly classes: readonly ClassFlow[];
  readonly globals: readonly { readonly id: DeclarationId; readonly value: Term }[];
  /** The globals that it assigns to or changes. */
  readonly changedGlobals: readonly { readonly id: DeclarationId }[];
  /** The names of the properties that it assigns to or changes, other than those of `this`. */
  readonly changedProperties: readonly string[];
  /** The argument of each call of a `getCache` whose cache may be read or filled; `null` where it is not a literal. */
  readonly openedCaches: readonly (string | null)[];
}

export function spanAt(file: string, [start, end, line, column]: Spot): Span {
  return { file, start, end, line, column };
}

export function spotOf({ start, end, line, column }: Span): Spot {
  return [start, end, line, column];
}

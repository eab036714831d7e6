import type { BodyCall } from './body-calls.js';
import type { ClassMention, Declaration, Returned } from './declarations.js';
import type { Flows } from './flows.js';
import type { Ledger } from './ledger.js';
import type { ModuleFacts } from './modules.js';
import type { NestFacts } from './nest.js';
import type { DeclarationId, Range, Span, TypeRef } from './types.js';

/** One property of the `beans` or the `replace` of a call, or one class in the `inject` of `PrewireModule.forRoot`. */
export interface Handed {
  readonly option: 'beans' | 'replace' | 'inject';
  readonly name: string;
  readonly span: Span;
  readonly type: TypeRef;
  readonly satisfies?: readonly TypeRef[];
  /** Which of the methods that Prewire calls it has. */
  readonly members: Returned['members'];
  /** Whether it is seen to come from `new`, and so from no other context. */
  readonly isNew?: true;
}

/** One call of `createContext` or `PrewireModule.forRoot`. */
export interface ContextCall {
  readonly span: Span;
  readonly root: ClassMention;
  /** Each has a plan. `undefined` stands for no profile. */
  readonly profiles: readonly (string | undefined)[];
  /** Present where the type of the options admits `beans` or `replace`, even if it shows none of their properties. */
  readonly handed?: readonly Handed[];
  /** Whether the type of the options admits `parallel: true`. */
  readonly parallel?: true;
  /** Whether it is `PrewireModule.forRoot`. */
  readonly inNest?: true;
  /** From the start of the call to the end of its first argument. */
  readonly head: Range;
  /** The names that the functions and blocks around the call may declare, which hide the file's own. */
  readonly locals?: readonly string[];
}

/** One `context.get(...)` or `context.autowire(...)` call. */
export interface Lookup {
  readonly kind: 'get' | 'autowire';
  readonly span: Span;
  /** What the compiled call passes to the context. Equal look-ups have equal keys. */
  readonly key: string;
  readonly type?: TypeRef;
  readonly name?: string;
  /** The class that it is given, where `type` is a type argument that names another type. */
  readonly given?: { readonly id: DeclarationId };
  /** Set where it stands for only one of the things that the argument may be. A class's type also admits others. */
  readonly possible?: 'itself' | 'or-subclass';
  /** Whether it stands for any name or class, which is known only at run time. */
  readonly open?: boolean;
  /** Whether it stands in a library. */
  readonly shipped?: boolean;
  /** The class in whose body the call stands. */
  readonly holder?: { readonly id: DeclarationId };
  /** The configuration and profiles that the receiver's type names. */
  readonly root?: { readonly id: DeclarationId; readonly profiles?: readonly string[] };
}

/** A `// prewire-ignore <name>` comment, with the line that it covers. */
export interface Silence {
  readonly file: string;
  readonly line: number;
  readonly name: string;
}

/** What planning needs to know of some code. A library's metadata holds one of these. */
export interface Facts {
  readonly declarations: readonly Declaration[];
  readonly lookups: readonly Lookup[];
  readonly silences: readonly Silence[];
  /** Absent from the metadata of the first release. */
  readonly flows?: readonly Flows[];
}

/** The whole program. */
export interface Model {
  readonly declarations: ReadonlyMap<DeclarationId, Declaration>;
  readonly contexts: readonly ContextCall[];
  /** The source files, by path. */
  readonly modules?: ReadonlyMap<string, ModuleFacts>;
  readonly lookups: readonly Lookup[];
  /** Those of the source: libraries do not ship them. */
  readonly bodyCalls?: readonly BodyCall[];
  readonly ledger?: Ledger;
  /** Where some look-up is open: the classes from outside that the source takes as values. A global has no import. */
  readonly classValues?: readonly ClassMention[];
  /** Where the source imports NestJS. */
  readonly nest?: NestFacts;
  readonly silences: readonly Silence[];
  readonly flows?: readonly Flows[];
}

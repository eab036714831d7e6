import { isShortLived, type Declaration } from '../../../model/declarations.js';
import type { FunctionTerm, Term } from '../../../model/flows.js';
import type { DeclarationId, Span } from '../../../model/types.js';
import { scopeOf } from '../../../plan/nest/hosted.js';
import type { AdvisedMethod, Bean, Injection, Plan, Supply, Variant } from '../../../plan/plan.js';
import type { Code } from './code.js';

/** What an expression may give. Primitives, and objects that no followed code has made, are no value at all. */
export type Value = Reference | Instance | List | Handle | Closure | Varying | Supplied | ClassValue;
export type Values = readonly Value[];

/** A bean that has not been looked into. Making it is put off, since most are never used by what is followed. */
export interface Reference {
  readonly kind: 'reference';
  readonly bean: Bean;
  /** What `Factory.create` passes. Absent where the reference stands for any object of its bean. */
  readonly args?: readonly Values[];
  objects?: Values;
}

/** An object of a class or, with an empty `chain`, of a literal. */
export interface Instance {
  readonly kind: 'instance';
  readonly chain: readonly Declaration[];
  /** Under the empty name is what any property may hold. */
  readonly fields: Map<string, Values>;
  bean?: Bean;
  variant?: Variant;
  /** The name under which a module holds it. */
  global?: string;
  /** It was made with nothing in it, and so to be filled. */
  isEmpty?: boolean;
}

/** An array or a collection. An `opaque` one is an object of code that cannot be followed, with what it was given. */
export interface List {
  readonly kind: 'list';
  items: Values;
  /** Of a rest parameter: each argument. */
  readonly positions?: readonly Values[];
  readonly opaque?: boolean;
  global?: string;
  isEmpty?: boolean;
}

/** A `Provider`, a `Lazy` or a `Factory`, its `get` or `create`, or a `@Bean` method as other code calls it. */
export interface Handle {
  readonly kind: 'handle';
  readonly supply: Supply;
  readonly promised: boolean;
  /** Whether its type admits `undefined`. */
  readonly optional?: boolean;
  /** What a `Lazy` gives every time. */
  readonly kept?: Values;
}

export interface Closure {
  readonly kind: 'closure';
  readonly term: FunctionTerm;
  readonly home: Home;
  readonly self: Values;
  readonly variables?: Variables;
}

/** Marks what differs from one time to the next: a clock, a random id, or something that is assigned to. */
export interface Varying {
  readonly kind: 'varying';
  /** Where it is read from, if that is one place which all code shares. */
  readonly source?: { readonly key: string; readonly label: string };
}

/** What the context gives to all alike. */
export interface Supplied {
  readonly kind: 'context' | 'setting';
}

export interface ClassValue {
  readonly kind: 'class';
  readonly declaration: Declaration;
}

export const VARYING: Varying = { kind: 'varying' };

/** Where some code is written. */
export interface Home {
  readonly file: string;
  /** `Class.method`, or a function's name. */
  readonly label: string;
  readonly owner?: Declaration;
}

export interface Variables {
  readonly slots: Map<number, Values>;
  readonly outer?: Variables;
}

/** One thing that followed code does. */
export type Fact = { readonly span: Span } & (
  | { readonly kind: 'scoped'; readonly instance: Instance; readonly bean: Bean; readonly member?: string }
  /** Without a name: the object goes where any of its fields may be read. */
  | { readonly kind: 'field'; readonly instance: Instance; readonly name?: string }
  | { readonly kind: 'advised'; readonly advised: AdvisedMethod; readonly label: string }
  /** A call may be refused on what is read from `source`. */
  | { readonly kind: 'guard'; readonly source: NonNullable<Varying['source']> }
  | { readonly kind: 'write'; readonly key: string }
  /** A call of code that cannot be followed. */
  | { readonly kind: 'outside'; readonly name: string }
);

/** One function, followed once for one object and one list of arguments. */
export interface Run {
  readonly home: Home;
  readonly term?: FunctionTerm;
  /** The first that called it. */
  readonly caller?: Run;
  readonly facts: Fact[];
  readonly calls: { readonly run: Run; readonly span: Span }[];
  result: Values;
}

/** A run while it is followed. */
export interface Frame {
  readonly tracer: Tracer;
  readonly run: Run;
  readonly self: Values;
  readonly variables: Variables;
  /** How many arguments the call has. */
  readonly given?: number;
  /** The last place passed, which stands for terms that have none. */
  span: Span;
}

/** All that is known so far about the code of one plan. */
export interface Tracer {
  readonly plan: Plan;
  readonly code: Code;
  /** Terms hold calls, and calls run terms and make beans. The lower parts reach the upper ones through these two. */
  evaluate(frame: Frame, term: Term): Values;
  supplied(tracer: Tracer, supply: Supply, asker?: Frame, args?: readonly Values[]): Values;
  readonly answers: ReadonlyMap<string, Supply>;
  readonly runs: Map<string, Run>;
  readonly references: Map<Bean, Reference>;
  readonly injected: Map<Injection, Values>;
  readonly globals: Map<DeclarationId, Values>;
  readonly sources: Map<string, Varying>;
  readonly serials: Map<object, number>;
  /** Runs that were too deep for the stack. */
  readonly postponed: (() => void)[];
  depth: number;
  /** How many objects are being made. */
  making: number;
  /** How many more runs may be told apart by their arguments. */
  fuel: number;
}

export function serialOf({ serials }: Tracer, thing: object): number {
  return serials.get(thing) ?? serials.set(thing, serials.size).get(thing)!;
}

export function union(...all: readonly Values[]): Values {
  const filled = all.filter((values) => values.length > 0);
  return filled.length < 2 ? (filled[0] ?? []) : [...new Set(filled.flat())];
}

export function ofKind<Kind extends Value['kind']>(values: Values, kind: Kind): (Value & { kind: Kind })[] {
  return values.filter((value): value is Value & { kind: Kind } => value.kind === kind);
}

/** An object that was written as a literal, and is no bean. */
export function isLiteral(value: Value): value is Instance {
  return value.kind === 'instance' && value.chain.length === 0 && !value.bean;
}

/** Some values, and all that the lists and literals among them hold; or, with `isOpen`, other objects too. */
export function contentsOf(values: Values, isOpen: (object: Instance) => boolean = isLiteral): Value[] {
  const all = new Set(values);
  for (const value of all) {
    const parts =
      value.kind === 'list'
        ? value.items
        : value.kind === 'instance' && isOpen(value)
          ? [...value.fields.values()].flat()
          : [];
    for (const part of parts) all.add(part);
  }
  return [...all];
}

/** The members of the lists among some values. Lists are flattened, so anything else stands for itself. */
export function elementsOf(values: Values): Values {
  return union(...values.map((value) => (value.kind === 'list' && !value.opaque ? value.items : [value])));
}

export function isSingleton(bean: Bean | undefined): boolean {
  return bean !== undefined && scopeOf(bean) === 'singleton';
}

/** Whether each holder has its own. Nest's request scope counts as that: it spreads to holders that never read the request. */
export function isPrototype(bean: Bean): boolean {
  return bean.scope === 'prototype' && !isSingleton(bean);
}

export function isScoped(bean: Bean | undefined): bean is Bean & { scope: 'request' | 'session' } {
  return isShortLived(bean?.scope);
}

/** A frame for code whose reads count for nobody, such as the making of a singleton. */
export function apart(tracer: Tracer, home: Home, span: Span, self: Values = []): Frame {
  return { tracer, run: { home, facts: [], calls: [], result: [] }, self, variables: { slots: new Map() }, span };
}

export function sourceOf({ sources }: Tracer, key: string, label: string): Varying {
  return sources.get(key) ?? sources.set(key, { kind: 'varying', source: { key, label } }).get(key)!;
}

/**
 * What `prewire plan --json` prints, and what every other view is drawn from. The format is public: within one version,
 * fields and values may be added, and none is removed or given another meaning. An absent value is `null`.
 */
export interface PlanReport {
  readonly format: 'prewire-plan';
  readonly version: 1;
  readonly plans: readonly PlanView[];
  readonly diagnostics: readonly DiagnosticView[];
}

/** `file` is relative, with forward slashes. `line` and `column` count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A bean's position in `PlanView.beans`. Names need not be unique. */
export type BeanId = number;

export type ProcessorPhase = 'priority' | 'ordered' | 'regular';

/** One context, for one profile, and for one value of each setting that decides the order. */
export interface PlanView {
  readonly configuration: string;
  readonly profile: string | null;
  /** Those values. `null` stands for any that the program does not name, and for none. */
  readonly settings: readonly { readonly key: string; readonly value: string | null }[];
  /** The `createContext` call. */
  readonly at: Place;
  readonly beans: readonly BeanView[];
  /** In the order of their hooks. */
  readonly processors: readonly BeanId[];
  /** The start, in order. A bean without a step is created on demand. */
  readonly steps: readonly StepView[];
}

export interface StepView {
  readonly bean: BeanId;
  /** That of the processor being started; `beans` once all have started. */
  readonly phase: ProcessorPhase | 'beans';
  /** While a processor starts: the next bean on the shortest chain to that processor. */
  readonly neededBy: BeanId | null;
  /** Whether a call in another bean's creation asks for it, and so may not happen. */
  readonly conditional: boolean;
  /** Under `parallel`: the steps that it waits for, of those that may run together. `null` for a step that runs in turn. */
  readonly after: readonly BeanId[] | null;
}

export interface BeanView {
  readonly id: BeanId;
  readonly name: string;
  readonly type: string;
  /** The classes that it is known to have. */
  readonly classes: readonly string[];
  /** Nest makes a `nest-class`, whose annotations the plan applies. Beans may inject a `nest-provider`. */
  readonly source:
    | 'class'
    | 'method'
    | 'factory-bean'
    | 'configurable'
    | 'built-in'
    | 'handed'
    | 'replacement'
    | 'nest-class'
    | 'nest-provider';
  readonly at: Place;
  readonly scope: 'singleton' | 'prototype' | 'request' | 'session';
  readonly lazy: boolean;
  /** For which settings it exists, in words. */
  readonly condition: string | null;
  /** Whether its creation is awaited. */
  readonly async: boolean;
  /** Whether it is created before a processor that it requires. */
  readonly early: boolean;
  readonly processor: { readonly phase: ProcessorPhase; readonly order: number; readonly target: string | null } | null;
  /** What a prototype is told by whoever asks for it: its `Arg` parameters in order, and its `InjectionPoint`. */
  readonly inputs: readonly {
    readonly kind: 'argument' | 'injection-point';
    readonly site: string;
    readonly type: string;
    readonly at: Place;
  }[];
  /** The settings that it reads. A `group` is read from all the keys below its own. */
  readonly settings: readonly {
    readonly key: string;
    readonly group: boolean;
    readonly site: string;
    readonly at: Place;
  }[];
  readonly marked: readonly { readonly marker: string; readonly method: string; readonly at: Place }[];
  readonly dependencies: readonly DependencyView[];
  /** The look-ups in the program that can give it. */
  readonly lookups: readonly Place[];
  /** The processors that take it, in the order of their hooks. */
  readonly processedBy: readonly { readonly bean: BeanId; readonly required: boolean; readonly inTime: boolean }[];
  readonly proxy: ProxyView | null;
}

export interface DependencyView {
  readonly bean: BeanId;
  readonly reason:
    'parameter' | 'field' | 'depends-on' | 'configuration' | 'factory' | 'advisor' | 'cache' | 'bean-call' | 'get';
  /** The other bean is created `before` this one, asked for `during` its creation, or asked for `later`. */
  readonly when: 'before' | 'during' | 'later';
  /** The name of the parameter or the field. */
  readonly site: string | null;
  /** Set where the site is a `Factory`, or collects marked methods. */
  readonly through: 'factory' | 'marker' | null;
  readonly at: Place;
}

export interface ProxyView {
  /** False where the proxy processor is missing or starts too late. */
  readonly applied: boolean;
  readonly methods: readonly MethodView[];
  readonly selfCalls: readonly SelfCallView[];
}

export interface MethodView {
  readonly name: string;
  /** The class that declares it. */
  readonly class: string;
  readonly at: Place;
  /** Outermost first. */
  readonly advisors: readonly { readonly bean: BeanId; readonly annotation: string | null }[];
  readonly caching: readonly { readonly annotation: string; readonly caches: readonly string[] }[];
}

/** A call of a proxied method from the bean's own code, or a reference taken to one. */
export interface SelfCallView {
  /** A method, or `constructor`, which includes field initialisers. */
  readonly caller: string;
  /** `prototype` is `SomeClass.prototype.method.call(this)`. */
  readonly receiver: 'this' | 'super' | 'prototype';
  readonly method: string;
  readonly at: Place;
  /** `after-construction` where the constructor or the factory also runs the caller, before there is a proxy. */
  readonly proxied: 'always' | 'after-construction' | 'never';
}

export interface DiagnosticView {
  /** `PW301`, or `TS1005`. */
  readonly code: string;
  readonly name: string;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly at: Place | null;
  readonly notes: readonly { readonly text: string; readonly at: Place | null }[];
  readonly help: readonly string[];
  /** Empty where it does not depend on a profile. `null` stands for the plan without one. */
  readonly profiles: readonly (string | null)[];
}

import type { CacheAnnotation, CacheSignature, ManagerFacts } from '../model/caching/index.js';
import type { Choices, Condition } from '../model/conditions.js';
import type {
  AdviceAnnotation,
  ClassMention,
  Declaration,
  MarkerAnnotation,
  Marks,
  Scope,
  Site,
} from '../model/declarations.js';
import type { Hierarchy, Member } from '../model/hierarchy.js';
import type { ContextCall, Handed, Lookup } from '../model/program.js';
import type { Setting } from '../model/settings.js';
import type { DeclarationId, Span, Timing, TypeRef } from '../model/types.js';

/** A bean's position in `Plan.beans`. */
export type BeanIndex = number;

export type { Member };

/** How a bean comes to be. */
export type Source =
  | { readonly kind: 'class'; readonly declaration: Declaration }
  /** A `@Bean` method of the class of bean `configuration`. */
  | ({ readonly kind: 'method'; readonly configuration: BeanIndex } & Member)
  /** What the `FactoryBean` bean `factory` supplies. */
  | { readonly kind: 'product'; readonly factory: BeanIndex }
  /** A `@Configurable` object, handed to `autowire`; or an object that Nest has made. */
  | { readonly kind: 'given'; readonly declaration: Declaration; readonly byNest?: true }
  /** An object in the `beans`, the `replace` or the `inject` of the call. The context takes it as it is. */
  | { readonly kind: 'handed'; readonly handed: Handed }
  | { readonly kind: 'default-caches' }
  | { readonly kind: 'proxy-processor' };

export type Phase = 'priority' | 'ordered' | 'regular';

export interface Processor {
  readonly phase: Phase;
  readonly order: number;
  /** The `T` of `BeanPostProcessor<T>`; absent where it takes every bean, and for the proxy processor. */
  readonly target?: TypeRef;
  readonly before?: Timing;
  readonly after?: Timing;
  /** Whether the hooks are known only from an interface, where they are optional. */
  readonly uncertain?: boolean;
}

/** What a site or a look-up is given. */
export type Supply =
  | { readonly kind: 'bean'; readonly bean: BeanIndex }
  | { readonly kind: 'list' | 'map'; readonly beans: readonly BeanIndex[] }
  /** The methods that have a marker, by the beans that have them. */
  | { readonly kind: 'marked'; readonly marker: DeclarationId; readonly beans: readonly BeanIndex[] }
  /** A `Lazy`, which fetches `once`, a `Provider`, or a `Factory`, which `creates`. */
  | {
      readonly kind: 'handle';
      readonly once: boolean;
      readonly creates?: true;
      /** For an optional site: when it gets the handle at all. */
      readonly when?: Condition;
      readonly promised: boolean;
      readonly supply: Supply;
    }
  /** A destructured parameter. */
  | { readonly kind: 'object'; readonly parts: readonly Injection[] }
  /** What a prototype is told by whoever asks for it: an `Arg`, or its `InjectionPoint`. */
  | { readonly kind: 'argument' | 'point' }
  | { readonly kind: 'context' | 'setting' | 'absent' }
  /** What the settings decide between. */
  | { readonly kind: 'either'; readonly when: Condition; readonly yes: Supply; readonly no: Supply }
  /** Nothing, for values of the settings that the program does not name. It fails the start, or the look-up. */
  | { readonly kind: 'unmet'; readonly message: string }
  /** Already reported. */
  | { readonly kind: 'failed' };

export interface Injection {
  readonly site: Site;
  /** The class that declares the site. */
  readonly owner: Declaration;
  readonly supply: Supply;
}

/** One reason for a bean to need another. */
export interface Edge {
  readonly to: BeanIndex;
  readonly span: Span;
  readonly reason:
    | 'parameter'
    | 'field'
    | 'depends-on'
    | 'configuration'
    | 'factory'
    | 'advisor'
    | 'cache'
    /** `this.other()` on a `@Bean` method. */
    | 'bean-call'
    /** `Lazy.get()`, `Provider.get()`, `Context.get()` or `Context.autowire()`. */
    | 'get';
  /**
   * `before`: the other bean is made first. `during`: this bean asks for it in its constructor, factory or init method.
   * `later`: it may ask for it at any other time.
   */
  readonly when: 'before' | 'during' | 'later';
  /** For `during` and `later`: whether the caller can wait for a promise. */
  readonly promised?: boolean;
  readonly site?: Site;
  /** Whether the settings decide if the site gets this bean or another. */
  readonly chosen?: true;
}

/** A cache annotation as it applies to one method, with `@CacheConfig` merged in. */
export interface CacheOperation extends CacheAnnotation {
  readonly kind: 'Cacheable' | 'CachePut' | 'CacheEvict';
  /** Absent only after an error. */
  readonly manager?: BeanIndex;
  readonly keyGenerator?: BeanIndex;
}

/** A method that the proxy wraps. `owner` and `method` are the body that runs. */
export interface AdvisedMethod extends Member {
  /** In the order written. */
  readonly operations: readonly CacheOperation[];
  /** Present where there are operations. */
  readonly signature?: CacheSignature;
  /** Outermost first. */
  readonly advisors: readonly {
    readonly bean: BeanIndex;
    readonly annotation?: AdviceAnnotation;
    /** Whether each call of the advisor is a transaction. */
    readonly transaction?: boolean;
  }[];
  readonly advice: readonly AdviceAnnotation[];
  /** Whether the object itself, not its class, may hold the body, as with an arrow function. */
  readonly own: boolean;
  /** The member in whose class a gate leads to the wrappers. Without one, the proxy overrides the method. */
  readonly gate?: Member;
  /** The overridden members that a decorator may have captured, whose gates lead to the advisors too. */
  readonly captured?: readonly Member[];
  /** Whether a gate is needed because other code sees the object before it has its proxy. */
  readonly exposed?: boolean;
}

/** One class that a bean may turn out to have, and all that follows from it. A component has exactly one. */
export interface Variant {
  readonly declaration: Declaration;
  /** False where the factory's result cannot be known and this class merely fits its type: the start checks those. */
  readonly expected: boolean;
  /** The class and its bases, nearest first. */
  readonly chain: readonly Declaration[];
  readonly fields: readonly Injection[];
  readonly inits: readonly Member[];
  readonly destroys: readonly Member[];
  readonly advised: readonly AdvisedMethod[];
  /** The processors that take the bean only if it has this class. */
  readonly processors: readonly BeanIndex[];
}

/** One marker on one method of a class that a bean may have. */
export interface MarkedMethod extends Member {
  readonly annotation: MarkerAnnotation;
  /** False where that class merely fits the type of the bean's factory. */
  readonly expected: boolean;
}

/** Why a bean must be seen by a processor. */
export interface Requirement {
  /** Absent where the plan lacks the processor. */
  readonly processor?: BeanIndex;
  readonly reason:
    | { readonly kind: 'advice'; readonly advised: AdvisedMethod }
    | { readonly kind: 'type'; readonly type: TypeRef }
    | { readonly kind: 'declared'; readonly id: DeclarationId; readonly span: Span };
}

/** A bean before its sites are matched. */
export interface Definition {
  readonly index: BeanIndex;
  readonly name: string;
  readonly span: Span;
  readonly type: TypeRef;
  readonly source: Source;
  readonly marks: Marks;
  readonly scope: Scope;
  readonly processor?: Processor;
  /** Absent where it exists whatever the settings are, or for all that its plan is for. */
  readonly when?: Condition;
}

export interface Bean extends Definition {
  /** Constructor or factory parameters. */
  readonly parameters: readonly Injection[];
  readonly variants: readonly Variant[];
  /** Whether its class can only be known at start. */
  readonly open: boolean;
  /** Whether all of its objects are known to be made in one and the same way. */
  readonly exact: boolean;
  /** Whether its factory only hands on a bean that exists already. */
  readonly alias: boolean;
  /** Of its factory alone; a constructor is sync. */
  readonly timing: Timing;
  readonly marked: readonly MarkedMethod[];
  readonly edges: readonly Edge[];
  readonly requirements: readonly Requirement[];
  /** The processors whose hooks take it, in hook order, whether or not they start in time. */
  readonly processors: readonly BeanIndex[];
  /** For a class with `@Bean` methods that other code calls: what each call gives. */
  readonly overrides: readonly (Member & { readonly supply: Supply })[];
  readonly isCacheManager: boolean;
  /** For a `CacheManager`: one entry for each call that its factory returns. */
  readonly managers?: readonly ManagerFacts[];
  readonly hosted?: Hosted;
}

/** How Nest makes one of its classes. To the plan each is a prototype, since it may be given any number of objects. */
export interface Hosted {
  /** Nest makes a class for each request if anything that it needs is. */
  readonly scope: Scope;
  /** What its constructor gets: a bean or another such class, or else something unknown. */
  readonly args: readonly (BeanIndex | 'shared' | 'per-request')[];
}

/** A class by which Nest's classes get a bean. */
export interface NestExport {
  readonly token: ClassMention;
  readonly supply: Supply;
}

/** The first creation of a bean during the start. */
export interface Step {
  readonly bean: BeanIndex;
  /** The processor whose start causes it; absent once all processors have started. */
  readonly starting?: BeanIndex;
  /** How many of `Plan.activation` are active by then. */
  readonly active: number;
  /** False where generated code makes no call of its own: the bean is made inside another's creation. */
  readonly direct: boolean;
}

/** What a plan gives to one look-up. */
export interface Answer {
  readonly lookup: Lookup;
  /** For `autowire`, the list of the `given` beans that the object may be. */
  readonly supply: Supply;
  /** Whether it asks for a `Promise<T>`. */
  readonly promised: boolean;
  /** Whether the look-up is known to be made on this context. */
  readonly certain: boolean;
}

/** The annotation, or the `createContext` call, that names a class. */
export interface Reach {
  readonly mention: ClassMention;
  /** The class `via` has or inherits the annotations of `owner`, whose `contributes` has this class at `index`. */
  readonly from?: { readonly via: Declaration; readonly owner: Declaration; readonly index: number };
}

/** A setting that decides which beans exist. */
export interface Switch extends Setting {
  /** Those that the program names. */
  readonly values: readonly string[];
  /** Whether it can have any other, or none. */
  readonly isOpen: boolean;
}

/** Everything about one context, for one profile, and for one value of each setting that decides the order. */
export interface Plan {
  /** Of the model that it was made from. */
  readonly hierarchy: Hierarchy;
  readonly call: ContextCall;
  /** The first of `profiles`. */
  readonly profile?: string;
  /** Those of the call's that no annotation tells apart. */
  readonly profiles: readonly (string | undefined)[];
  /** The same in all plans of a profile. */
  readonly switches: readonly Switch[];
  /** The values that this plan is for. The other switches are tested as it runs. */
  readonly choices: Choices;
  /** Why the start fails for these values, which the program does not name. */
  readonly refusal?: string;
  readonly beans: readonly Bean[];
  /** In declared order, which is also the order of hooks. */
  readonly processors: readonly BeanIndex[];
  /** In the order in which they come to exist: a processor that another needs starts out of turn. */
  readonly activation: readonly BeanIndex[];
  readonly steps: readonly Step[];
  /** Each eager cycle, as the edges that go round it, beginning at `from`. */
  readonly cycles: readonly (readonly { readonly from: BeanIndex; readonly edge: Edge }[])[];
  /** Every bean, each after those that it needs. */
  readonly order: readonly BeanIndex[];
  readonly lookups: readonly Answer[];
  /** The `@EnableCaching()` annotation, where there is one. */
  readonly caching?: Span;
  /** Present inside NestJS. */
  readonly nestExports?: readonly NestExport[];
  /** How each class came into the plan, whether or not its profile is active. */
  readonly reached: ReadonlyMap<DeclarationId, Reach>;
}

import type { CacheAnnotation, CacheSignature, ManagerFacts } from './caching/index.js';
import type { SettingTest } from './conditions.js';
import type { Site } from './sites.js';
import type { DeclarationId, Range, Span, Timing, TypeRef } from './types.js';

export type { Site };

export type Scope = 'singleton' | 'prototype' | 'request' | 'session';

/** Whether a scope's beans end with a request or a session. */
export function isShortLived(scope: Scope | undefined): boolean {
  return scope === 'request' || scope === 'session';
}

/** A class that an annotation names. */
export interface ClassMention {
  readonly id: DeclarationId;
  readonly span: Span;
  /** How the mentioning file imports it: the module as written, then the export and its properties. */
  readonly imported?: { readonly specifier: string; readonly path: readonly string[] };
}

/** Which methods an advisor wraps. */
export type Pointcut = {
  readonly id: DeclarationId;
  readonly span: Span;
  /** Whether each call of the advisor is a transaction. Absent where the annotation does not say. */
  readonly transaction?: boolean;
} & ({ readonly kind: 'advice' } | { readonly kind: 'type'; readonly methods: readonly string[] });

/** The annotations that describe a bean, on its class or on its `@Bean` method. */
export interface Marks {
  readonly name?: string;
  readonly primary?: boolean;
  readonly qualifiers?: readonly string[];
  readonly scope?: Scope;
  readonly lazy?: boolean;
  readonly order?: { readonly value: number; readonly span: Span };
  readonly priority?: { readonly value: number; readonly span: Span };
  readonly dependsOn?: readonly (ClassMention | { readonly name: string; readonly span: Span })[];
  readonly requires?: readonly ClassMention[];
  readonly infrastructure?: boolean;
  /** A name may start with `!`. */
  readonly profiles?: readonly string[];
  /** All must hold. */
  readonly conditions?: readonly SettingTest[];
  readonly ifMissing?: boolean;
  readonly replaces?: { readonly span: Span; readonly targets: readonly (ClassMention | { readonly name: string })[] };
  readonly pointcuts?: readonly Pointcut[];
}

/** One use of a decorator made by `defineAdvice`. */
export interface AdviceAnnotation {
  readonly id: DeclarationId;
  readonly span: Span;
  /** The static method, added to the annotated class, that returns the options as they were written. */
  readonly holder?: string;
  /** The options of a doc tag, as JSON. */
  readonly literal?: string;
}

/** One use of a decorator made by `defineMarker`. */
export interface MarkerAnnotation {
  readonly id: DeclarationId;
  readonly span: Span;
  /** The static method, added to the class, that returns the options. An object that has the class has the mark. */
  readonly holder: string;
  readonly hasOptions: boolean;
}

/** A decorator of another library. */
export interface ForeignDecorator {
  /** As it is written, without `@` and arguments. */
  readonly name: string;
  readonly span: Span;
  /** Where it stands among the cache annotations and the advice beside it; `below` where there are none. */
  readonly position: 'above' | 'between' | 'below';
}

/** One thing that a body does with its own object, its parameters or the context. */
export type Use = {
  readonly span: Span;
  /** Stands in a nested function that the body does not call itself. */
  readonly deferred: boolean;
  /** Stands after an `await`. */
  readonly resumed?: boolean;
} & (
  | {
      /** `this.name`, `super.name`, `TheClass.name`, or `AnyClass.prototype.name` applied to `this`. */
      readonly kind: 'member';
      readonly receiver: 'this' | 'super' | 'class' | 'prototype';
      readonly name: string;
      /** `apply` also stands for `.call`; `get` is `this.name.get()` or `.create()`; `take` is a destructuring. */
      readonly how: 'call' | 'bind' | 'apply' | 'read' | 'take' | 'write' | 'get';
      readonly receiverRange: Range;
      /** For a call with arguments: the position of the body's own parameter, the name of a member of `this`, `true` for a placeholder such as `undefined`, `false` for anything else. */
      readonly given?: readonly (number | string | boolean)[];
    }
  /** `parameter.get()` or `.create()`, by the parameter's position and, if that is destructured, the property. */
  | { readonly kind: 'parameter'; readonly index: number; readonly part?: string }
  /** A parameter is handed to the constructor of a class, or (without an `id`) to `super`. */
  | {
      readonly kind: 'passed';
      readonly index: number;
      readonly part?: string;
      readonly id?: DeclarationId;
      readonly position: number;
    }
  /** `context.get(...)` or `context.autowire(...)`, by the lookup's key. */
  | { readonly kind: 'lookup'; readonly key: string }
);

/** A `new` of one of the program's classes. */
export interface Made {
  readonly id: DeclarationId;
  readonly span: Span;
  /** Whether a factory returns that very object. */
  readonly isResult?: boolean;
}

/** What a factory's `return` statements can give. */
export interface Returned {
  /** The classes that it certainly makes. */
  readonly classes: readonly TypeRef[];
  /** The static types of the results whose class cannot be known. */
  readonly unknown: readonly TypeRef[];
  /** Whether a result is an object literal, a function or a primitive. */
  readonly literal: boolean;
  readonly managers?: readonly ManagerFacts[];
  /** What the factory does with a result before it returns it, as if that were `this`. */
  readonly uses?: readonly Use[];
  /** Whether it lets other code see a result before it returns it. */
  readonly escapes?: boolean;
  /** What it makes, also through the functions that it calls. */
  readonly made?: readonly Made[];
  /** Which of the methods that Prewire calls (hooks, `invoke`, `getObject`) the results have. */
  readonly members: readonly { readonly name: string; readonly timing: Timing }[];
}

export interface Factory {
  readonly marks: Marks;
  readonly sites: readonly Site[];
  readonly initMethod?: { readonly name: string; readonly span: Span; readonly timing: Timing };
  readonly destroyMethod?: { readonly name: string; readonly span: Span };
  /** The declared result, without its `Promise`. */
  readonly type: TypeRef;
  /** Where `type` is a thenable other than a `Promise`: what awaiting it gives. */
  readonly settled?: TypeRef;
  /** Where no result is declared: the types that every result `satisfies`. */
  readonly satisfies?: readonly TypeRef[];
}

export interface Parameter {
  /** A body that reads `arguments` is given a rest parameter of that name. */
  readonly name: string;
  readonly rest: boolean;
  readonly hasDefault: boolean;
}

export interface Method {
  /** `#name` for a private name, `[Symbol.asyncDispose]` for a well-known symbol. */
  readonly name: string;
  readonly span: Span;
  /** A `property` is a field set to a function literal; any other `field` may also stand in for an inherited method. */
  readonly form: 'method' | 'generator' | 'accessor' | 'property' | 'field';
  readonly visibility: 'public' | 'protected' | 'private';
  readonly isStatic: boolean;
  readonly isAbstract: boolean;
  readonly timing: Timing;
  /** Whether the result may be a thenable other than a plain `Promise`, which a wrapper must hand on as it is. */
  readonly thenable?: true;
  readonly parameters: readonly Parameter[];
  readonly caching: readonly CacheAnnotation[];
  readonly advice: readonly AdviceAnnotation[];
  readonly decorators?: readonly ForeignDecorator[];
  readonly markers?: readonly MarkerAnnotation[];
  readonly lifecycle?: 'init' | 'destroy';
  readonly factory?: Factory;
  /** For a `@Bean` method and for `getObject`. */
  readonly returned?: Returned;
  readonly uses: readonly Use[];
  /** Whether it lets other code see `this`. */
  readonly escapes?: boolean;
  /** For a field: whether it holds a function, which has no properties (`plain`) or is an object too (`hybrid`). */
  readonly callable?: 'plain' | 'hybrid';
}

/** A public member that can be called, but that no wrapper can stand in for. */
export interface Unwrappable {
  /** As it is written. */
  readonly name: string;
  readonly span: Span;
  readonly form: 'computed' | 'unset' | 'accessor';
}

/** A class or an interface. */
export interface Declaration {
  readonly id: DeclarationId;
  readonly name: string;
  /** Names the class in generated code. It is the same on every machine. */
  readonly key: string;
  readonly span: Span;
  readonly kind: 'class' | 'abstract' | 'interface';
  /** Compiled now, compiled into a library with metadata, or known from declarations alone. */
  readonly origin: 'source' | 'library' | 'foreign';
  readonly typeParameters: readonly string[];
  /** More than one for a mixin, or for an interface. */
  readonly bases: readonly TypeRef[];
  readonly interfaces: readonly TypeRef[];
  /** The names of its own instance members, of every form. Absent where they are not all known. */
  readonly properties?: readonly string[];
  readonly role?: 'component' | 'configuration' | 'configurable';
  readonly marks: Marks;
  readonly enablesCaching?: Span;
  readonly imports: readonly ClassMention[];
  readonly scans: readonly { readonly pattern: string; readonly span: Span }[];
  /** Set once scans are resolved: the imported classes, then the scanned ones. */
  readonly contributes?: readonly ClassMention[];
  /** Whether an import or a scan could not be resolved, so that beans may be missing for a reason already given. */
  readonly incomplete?: boolean;
  /** For a class that is not at the top level: the part of its file that can name it. */
  readonly visibleIn?: Range;
  /** Absent where the constructor is inherited. */
  readonly constructorSites?: readonly Site[];
  /** What the constructor and the field initialisers do. */
  readonly constructorUses: readonly Use[];
  /** Whether they let other code see `this`. */
  readonly escapes?: boolean;
  /** What they make. */
  readonly made?: readonly Made[];
  /** The classes that its `extends` clause is computed from, whatever type the result declares. */
  readonly mixed?: readonly { readonly id: DeclarationId; readonly span: Span }[];
  readonly unwrappable?: readonly Unwrappable[];
  /** `@Autowired` and `@Value` fields. */
  readonly fields: readonly Site[];
  readonly methods: readonly Method[];
  readonly caching: readonly CacheAnnotation[];
  readonly advice: readonly AdviceAnnotation[];
  readonly decorators?: readonly ForeignDecorator[];
  /** By method name, for every cached method that the type has or inherits. */
  readonly signatures?: readonly { readonly method: string; readonly signature: CacheSignature }[];
}

import type { Declaration, Marks, Method } from '../../model/declarations.js';
import type { Handed } from '../../model/program.js';
import type { Span, TypeRef } from '../../model/types.js';

/** A bean that the configuration declares. Profiles, conditions and replacements may still remove it. */
export interface Draft {
  readonly name: string;
  readonly span: Span;
  readonly type: TypeRef;
  /** What a `@Bean` method without a declared result says that it `satisfies`. */
  readonly satisfies?: readonly TypeRef[] | undefined;
  /** Where `type` is a thenable other than a promise: its value, which may become the bean in its place. */
  readonly settled?: TypeRef | undefined;
  readonly marks: Marks;
  /** The class; for a `@Bean` method, the class that declares it; for an object in `beans`, the context's configuration. */
  readonly declaration: Declaration;
  readonly kind: 'class' | 'given' | 'method' | 'product' | 'handed';
  readonly handed?: Handed;
  /** For a `given` class: whether it is Nest that makes its objects. */
  readonly byNest?: true;
  readonly method?: Method;
  /** The bean of the method's class, or the factory of a product. It falls with that bean. */
  readonly parent?: Draft;
  /** The profiles that would have kept it, where this plan's does not. */
  readonly inactive?: readonly string[];
}

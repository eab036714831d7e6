import type { Declaration, Method, Site } from '../model/declarations.js';
import type { DeclarationId, Range, Span } from '../model/types.js';

/** A class, or with `method` one of its `@Bean` methods. */
export interface BeanHost {
  readonly owner: Declaration;
  readonly method?: Method;
}

/** A field or a constructor parameter of `owner`, or a parameter of `method`. */
export interface HeldSite extends BeanHost {
  readonly site: Site;
  /** The classes that `owner` extends, and those that extend it. */
  readonly relatives: readonly DeclarationId[];
}

/** A change that a user could make to a program. It can be tried on the model, and often written as edits. */
export type Change =
  | {
      /** Makes a site `Lazy<T>`, and with it each constructor parameter that its value is handed to. */
      readonly kind: 'lazy';
      /** `usedAt` is where a parameter would need a `get()` before its function has returned. */
      readonly sites: readonly (HeldSite & { readonly usedAt?: Span })[];
      /** The arguments that hand the value on, and so stay as they are. */
      readonly passes: readonly Span[];
    }
  | ({ readonly kind: 'static'; readonly relatives: readonly DeclarationId[] } & Required<BeanHost>)
  /** Replaces `@Order` and `@PriorityOrdered` by `mark`, or by nothing. */
  | ({ readonly kind: 'order'; readonly mark?: OrderMark } & BeanHost)
  /** Moves a `get()` out of the code that creates a bean. */
  | { readonly kind: 'defer'; readonly span: Span }
  /** Takes one target out of a `@DependsOn`. */
  | ({ readonly kind: 'detach'; readonly span: Span } & BeanHost);

export interface OrderMark {
  readonly name: 'Order' | 'PriorityOrdered';
  readonly value: number;
}

export type Edit = Range & { readonly file: string; readonly text: string };

/** What changes need to know of the source, beyond the model. Only a failing build asks. */
export interface SourceAccess {
  /** The first place where a parameter is used before its function returns, other than to store it or hand it on. */
  usedAtOnce(held: HeldSite, passes: readonly Span[]): Span | undefined;
  /** Whether a method's body mentions `this` or `super`. */
  needsInstance(method: Method): boolean;
  /** `undefined` where the changes cannot be written with certainty. */
  editsFor(changes: readonly Change[]): Edit[] | undefined;
}

/** Text that is equal for spans that start at the same place. */
export function placeKey(span: Span | undefined): string {
  return `${span?.file}:${span?.start}`;
}

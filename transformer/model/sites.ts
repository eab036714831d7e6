import type { Setting } from './settings.js';
import type { Span, TypeRef } from './types.js';

/** A place that receives a bean or a setting: a parameter or a field. */
export interface Site {
  readonly name: string;
  readonly span: Span;
  /** The written type, where there is one. */
  readonly typeSpan?: Span;
  /** With `Lazy`, `Provider`, arrays and maps still on; without `Named` and `undefined`. */
  readonly type: TypeRef;
  readonly optional: boolean;
  /** Whether it has a value of its own to fall back on. */
  readonly hasDefault?: true;
  readonly rest?: boolean;
  readonly qualifier?: string;
  /** For `Named<T, N>`: the type parameter of the class that gives the name. */
  readonly qualifiedBy?: string;
  readonly setting?: Setting;
  /** For `Arg<T>`: `Factory.create` gives the value. */
  readonly argument?: true;
  /** For a destructured parameter: a site for each property, used where no bean has the object's type. */
  readonly parts?: readonly Site[];
  /** The property that keeps the value, for a field or a parameter that the constructor stores. */
  readonly field?: string;
}

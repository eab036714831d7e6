import type { ContextCall } from './program.js';
import type { Span, TypeRef } from './types.js';

/** A type, and where the type checker can be asked for it. */
export type Typed =
  /** An object in a call's `replace`. */
  | { readonly call: ContextCall; readonly name: string }
  /** All of what is `written`, the bean that it asks for, one bean of its list, or an argument of its `Factory`. */
  | {
      readonly type: TypeRef;
      readonly written: Span | undefined;
      readonly part: 'whole' | 'bean' | 'element' | number;
    };

/**
 * Says why a value of one type cannot serve as another, as in `it lacks send`; nothing where it may. This is the one
 * question about shapes that only a finished plan can ask, so the model cannot hold its answer.
 */
export type FitTest = (given: Typed, wanted: Typed, isOptional?: boolean) => string | undefined;

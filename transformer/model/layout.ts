import type { Range } from './types.js';

/** A decorator of another library. */
export interface DecoratorLayout extends Range {
  /** Whether it is written as `@object.method`, and so is called on that object. */
  readonly hasReceiver: boolean;
}

/** Where the parts of a method or a field stand in the text. */
export interface MemberLayout {
  readonly name: Range;
  readonly end: number;
  /** One for each of the member's `decorators`. */
  readonly decorators?: readonly DecoratorLayout[];
  /** The initialiser of a field that holds a function. */
  readonly value?: Range;
  /** Present for a method with a default among its parameters. */
  readonly parameters?: readonly { readonly name: Range; readonly initializer?: Range }[];
}

/** Where the parts of a class stand in the text, and how other code can name it. */
export interface ClassLayout {
  /** Just after the opening brace. */
  readonly bodyStart: number;
  /** The expression that names the class in its own file, split at the dots. Absent for an anonymous class. */
  readonly local?: readonly string[];
  /** The export, and the properties that lead from it to the class. */
  readonly exported?: readonly string[];
  /** The block that holds it, for a class that is not at the top level. */
  readonly scope?: Range;
  /** Where the name of an anonymous `export default class` would stand. */
  readonly nameAt?: number;
  /** One for each of the class's `decorators`. */
  readonly decorators?: readonly DecoratorLayout[];
  /** Where each `new.target` of its constructor ends. */
  readonly newTargets: readonly number[];
  /** Instance members by name, static ones as `static name`. */
  readonly members: ReadonlyMap<string, MemberLayout>;
}

import type { Span } from './types.js';

/** A statement or an `import()` that can load another module. */
export interface ModuleImport {
  readonly specifier: string;
  /** The program's TypeScript file that it leads to. Absent for a package, JavaScript and JSON. */
  readonly target?: string;
  /**
   * `value`: the compiled file has it. `erased`: its only uses as a value are in code that Prewire removes.
   * `metadata`: it stays if a decorated signature names a class from it. `dynamic`: it is an `import()`.
   */
  readonly use: 'value' | 'erased' | 'metadata' | 'dynamic';
  readonly start: number;
  /** Its local names that removed code uses. */
  readonly erased: readonly string[];
  /** The exports that are read while the file loads, each with its first place. */
  readonly reads: readonly { readonly name: string; readonly span: Span }[];
}

/** What decorated classes need in order to come out as `tsc` gives them. */
export interface ClassFacts {
  /** Whether the file has a decorator of another library. */
  readonly decorated: boolean;
  /** The classes that take their `name` from an identifier, which a bundler may change. */
  readonly names: readonly { readonly name: string; readonly bodyStart: number }[];
  /** Where a declaration loses its last decorator, and so its metadata, with the imports that its signature names. */
  readonly bare: readonly { readonly at: number; readonly specifiers: readonly string[] }[];
}

/** A source file as a module: what it loads, and what loading it does. */
export interface ModuleFacts {
  readonly imports: readonly ModuleImport[];
  /** Whether it has a top-level `await`. */
  readonly awaits: boolean;
  /** Whether its own code only declares things, so that nothing can tell when it was loaded. */
  readonly inert: boolean;
  /** Whether it runs code above one of its imports, which in CommonJS comes before that import is loaded. */
  readonly importsLate: boolean;
  /** The top-level names that have no value until the file has run. */
  readonly variables: readonly string[];
  /** Where its plans' imports go: after the last import that stands before a `createContext` call. */
  readonly importsEnd?: number;
  /** The starts of the `createContext` calls that are the first thing to happen after those imports. */
  readonly promptCalls: readonly number[];
  readonly classes: ClassFacts;
}

/** Whether a program uses other libraries' decorators, and so a framework that may go by the names of classes. */
export function hasForeignDecorators(modules: ReadonlyMap<string, ModuleFacts> | undefined): boolean {
  return [...(modules?.values() ?? [])].some(({ classes }) => classes.decorated);
}

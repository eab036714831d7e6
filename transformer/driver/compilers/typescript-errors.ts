import type { Diagnostic, Note } from '../../diagnostics/diagnostic.js';
import type { Span } from '../../model/types.js';
import { isDeclarationName, isInstalled } from '../files.js';

/** One of TypeScript's diagnostics, in the form that both of its APIs can give. */
export interface TypeScriptError {
  readonly code: number;
  /** The headline, then the lines that explain it. */
  readonly lines: readonly string[];
  readonly span: Span | undefined;
  readonly related: readonly Note[];
}

/** Complaints about where output would go, which the compiler never writes here, and about deprecated options. */
const besideThePoint: ReadonlySet<number> = new Set([
  5009, 5011, 5055, 5056, 5069, 5074, 5101, 5102, 5107, 5108, 6059, 6304, 6307, 6379,
  // An empty project is reported only where no entry fills it either.
  18002, 18003,
]);

const decoratorPlace = 'put the decorator on a class, a method or a field';

const asModule = 'add "type": "module" to package.json';

const nextSteps: Readonly<Record<number, string>> = {
  1206: `${decoratorPlace}; on a parameter write Named<T, 'name'> or Value<T, 'key'>, or set "experimentalDecorators"`,
  1287: asModule,
  1295: asModule,
  1309: `${asModule}, or move the await into an async function`,
  1378: `set "module" to "nodenext" and "target" to "es2022" or later in tsconfig.json, and ${asModule}`,
  2307: 'check the path; for a package, install it, and build it if it is part of this workspace',
  2688: 'install the package with these types, or take it out of "types" in tsconfig.json',
  5023: 'correct the name of the option, or remove it',
  5024: 'give the option a value of that type',
  5025: 'correct the name of the option',
  5083: 'correct the path in "extends", or install the package that it names',
  6046: 'choose one of the values listed',
  6053: 'correct the path in tsconfig.json, or install the package that it names',
  18000: 'remove one of the "extends" that make the circle',
};

/**
 * Whether type errors are reported for a file that is none of the program's roots. Libraries' declarations are not the
 * user's to correct, and may be written for another version of TypeScript.
 */
export function isCheckedImport(file: string): boolean {
  return !isInstalled(file) && !isDeclarationName(file);
}

/** Whether an error concerns a program that TypeScript only checks, and does not emit. */
export function concernsChecking({ code }: { readonly code: number }): boolean {
  return !besideThePoint.has(code);
}

/** Turns TypeScript's errors into diagnostics, with a next step where its message gives none. */
export function fromTypeScript(errors: readonly TypeScriptError[]): Diagnostic[] {
  return errors.map(({ code, lines: [message = '', ...explanation], span, related }) => ({
    name: 'typescript',
    code,
    severity: 'error',
    message,
    span,
    notes: [...explanation.map((text) => ({ text })), ...related],
    help: nextSteps[code] ? [nextSteps[code]] : [],
  }));
}

/** Orders diagnostics by place, those without one first, and drops repeats. */
export function sortedByPlace(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const key = ({ span, code, message }: Diagnostic) =>
    `${span?.file ?? ''}\0${String(span?.start ?? 0).padStart(10)}\0${code}\0${message}`;
  return [...new Map(diagnostics.map((diagnostic) => [key(diagnostic), diagnostic]))]
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .map(([, diagnostic]) => diagnostic);
}

/** How many lines the parser may need to find its feet again. */
const recoveryLines = 2;

/** Of each run of syntax errors, the first: the rest come from the parser's guesses at what was meant. */
export function firstOfEachRun(errors: readonly Diagnostic[]): Diagnostic[] {
  return sortedByPlace(errors)
    .filter(({ span }, index, sorted) => {
      const before = sorted[index - 1]?.span;
      return !span || before?.file !== span.file || span.line > before.line + recoveryLines;
    })
    .map((error) => ({
      ...error,
      help: ['correct the syntax here or just before; nothing else is checked until then'],
    }));
}

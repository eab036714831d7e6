import type { Offer } from './compilation.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import { report } from './diagnostics/report.js';
import type { Span } from './model/types.js';

/** What `"prewire"` in a `tsconfig.json` says. An option that no file sets is absent. */
export interface PrewireOptions {
  readonly strict?: boolean;
  readonly library?: boolean;
}

const NAMES: readonly string[] = ['strict', 'library'] satisfies (keyof PrewireOptions)[];

/** Reads one file's `"prewire"`. As in `compilerOptions`, `null` takes back what an extended file has set. */
export function readPrewireOptions(
  written: unknown,
  spanOf: (...path: string[]) => Span,
): { options: PrewireOptions; faults: Diagnostic[] } {
  const options: Record<string, boolean | undefined> = {};
  const faults: Diagnostic[] = [];
  const refuse = (value: unknown, ...path: string[]) =>
    faults.push(report('invalid-project-option', spanOf('prewire', ...path), { name: path[0], value, names: NAMES }));

  if (typeof (written ?? {}) !== 'object' || Array.isArray(written)) refuse(written);
  else {
    for (const [name, value] of Object.entries(written ?? {})) {
      if (NAMES.includes(name) && typeof (value ?? false) === 'boolean') options[name] = value ?? undefined;
      else refuse(value, name);
    }
  }
  return { options, faults };
}

/** What the compiler options say of who else may use a project. Their paths are absolute. */
export function offerOf(
  { library }: PrewireOptions,
  { composite, declaration, outDir, declarationDir }: Readonly<Record<string, unknown>>,
  files: Pick<Offer, 'roots' | 'referenced'>,
): Offer {
  const outputFolders = [declarationDir, outDir].filter((each) => typeof each === 'string');
  return { library, composite: composite === true, declaration: declaration === true, outputFolders, ...files };
}

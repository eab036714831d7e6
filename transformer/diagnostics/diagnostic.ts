import type { Range, Span } from '../model/types.js';

export type Severity = 'error' | 'warning';

/** One link of a chain, or another place that helps to explain: `  needed by authRealm  src/realm.ts:8, <detail>`. */
export interface Note {
  readonly text: string;
  readonly span?: Span;
  readonly detail?: string;
}

/** A change to the source that is known to remove a diagnostic. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly (Range & { readonly file: string; readonly text: string })[];
}

/** A finding, as data. Hosts render it. */
export interface Diagnostic {
  readonly name: string;
  /** Shown as `PW301`; TypeScript's own errors, named `typescript`, are shown as `TS2322`. */
  readonly code: number;
  readonly severity: Severity;
  readonly message: string;
  /** Absent only where no file is to blame. */
  readonly span?: Span;
  readonly notes: readonly Note[];
  readonly help: readonly string[];
  readonly fixes?: readonly Fix[];
  /** The profiles whose plans have this fault, where the program has profiles. */
  readonly profiles?: readonly string[];
}

/** One kind of diagnostic. The messages and the manual's page are both made from these. */
export interface Entry<Facts> {
  readonly code: number;
  readonly severity: Severity;
  /** For the manual, in Markdown: when it is reported, and what to do. */
  readonly explanation: string;
  readonly message: (facts: Facts) => string;
  readonly help: (facts: Facts) => readonly string[];
}

/** Infers an entry's facts from its `message`. */
export function entry<Facts>(definition: Entry<Facts>): Entry<Facts> {
  return definition;
}

import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Condition } from '../../model/conditions.js';
import type { Hierarchy } from '../../model/hierarchy.js';
import type { ContextCall, Model } from '../../model/program.js';
import type { Span, TypeRef } from '../../model/types.js';
import type { Collected } from '../beans/collect.js';
import type { Defined } from '../beans/definitions.js';
import type { Selection } from '../beans/select.js';
import type { BeanIndex, MarkedMethod } from '../plan.js';
import { createLooseIndex } from '../typing/loose.js';
import { createIndex, type Index } from './index.js';

/** What one plan's sites are matched against. */
export interface Pool {
  readonly model: Model;
  readonly hierarchy: Hierarchy;
  readonly call: ContextCall;
  readonly collected: Collected;
  readonly selection: Selection;
  readonly definitions: readonly Defined[];
  /** For each definition. */
  readonly marked: readonly (readonly MarkedMethod[])[];
  readonly byType: Index<Defined>;
  /** For a site that `byType` has nothing for. */
  readonly loosely: Index<Defined>;
  /** By name and by qualifier. */
  readonly byName: ReadonlyMap<string, readonly Defined[]>;
}

/** One question to the pool. */
export interface Inquiry {
  /** Absent where only a name is asked for. */
  readonly type?: TypeRef;
  readonly name?: string;
  readonly optional?: boolean;
  readonly span: Span;
  /** Who asks, for messages. */
  readonly asker: string;
  readonly holder?: BeanIndex;
  /** Whether the holder exists by the time that it needs the answer, and so may be the answer itself. */
  readonly afterwards?: boolean;
  /** Whether the type stands inside a `Lazy`, a `Provider` or a `Factory`. */
  readonly isHeld?: boolean;
  /** What is known of the settings when it is asked. Default: that the holder exists. */
  readonly where?: Condition;
  /** What follows where the settings leave no bean. Default: a build error for values that the program names, and else a failed start. */
  readonly absence?: 'fails-the-call' | 'fails-the-build';
}

/** Takes a diagnostic that is costly to make, and often not wanted. */
export type Complain = (make: () => Diagnostic) => void;

export function createPool(parts: Omit<Pool, 'byType' | 'loosely' | 'byName'>): Pool {
  const injectable = parts.definitions.filter(
    ({ source }) => source.kind !== 'given' && source.kind !== 'proxy-processor',
  );
  const byName = new Map<string, Defined[]>();
  for (const definition of injectable) {
    for (const name of new Set([definition.name, ...(definition.marks.qualifiers ?? [])])) {
      if (!byName.get(name)?.push(definition)) byName.set(name, [definition]);
    }
  }
  return {
    ...parts,
    byName,
    byType: createIndex(parts.hierarchy, injectable, ({ type }) => type),
    loosely: createLooseIndex(parts.hierarchy, injectable, ({ type, draft }) => draft ?? { type }),
  };
}

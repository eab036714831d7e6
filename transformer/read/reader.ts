import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { ClassLayout } from '../model/layout.js';
import type { Lookup } from '../model/program.js';
import type { Erasure } from '../model/source.js';
import type { DeclarationId, TypeRef } from '../model/types.js';
import type { ShapeReader } from './caching/shapes.js';
import type { Compiler, Declared, Node, Type } from './compiler.js';
import type { Identity } from './identity.js';

/** What the reading of all files shares, for one compile. */
export interface SharedReading {
  readonly compiler: Compiler;
  readonly identity: Identity;
  readonly shapes: ShapeReader;
  /** Everything that a `TypeRef` has named so far. */
  readonly declared: Map<DeclarationId, Declared>;
  readonly typeRefs: Map<Type, TypeRef>;
  /** Whether each constant that has been asked about is an advice or a marker. */
  readonly advices: Map<Declared, boolean>;
}

/** The reading of one file: what all share, and what has been collected so far. */
export interface Reader extends SharedReading {
  readonly file: string;
  /** False for a declaration file, whose mistakes are not the user's and whose types are not worth asking for. */
  readonly isSource: boolean;
  readonly diagnostics: Diagnostic[];
  readonly erasures: Erasure[];
  readonly layouts: Map<DeclarationId, ClassLayout>;
  /** The file's look-ups, by their call. They are read first. */
  readonly lookups: Map<Node, readonly Lookup[]>;
  /** Where each doc tag starts that has been read or refused. */
  readonly tagsRead: Set<number>;
  volatile: boolean;
}

export function createReader(shared: SharedReading, file: string, isSource: boolean): Reader {
  return {
    ...shared,
    file,
    isSource,
    diagnostics: [],
    erasures: [],
    layouts: new Map(),
    lookups: new Map(),
    tagsRead: new Set(),
    volatile: false,
  };
}

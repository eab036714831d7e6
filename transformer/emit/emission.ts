import type { CompileOptions } from '../compilation.js';
import type { Declaration } from '../model/declarations.js';
import type { Model } from '../model/program.js';
import type { SourceModel } from '../model/source.js';
import type { DeclarationId } from '../model/types.js';
import type { Loading } from '../plan/loading/index.js';
import type { Bean, Plan } from '../plan/plan.js';

/** The program as the emitter sees it: what the plans need of each class, worked out once for all files. */
export interface Emission {
  readonly model: Model;
  readonly sources: ReadonlyMap<string, SourceModel>;
  readonly plans: readonly Plan[];
  readonly options: CompileOptions;
  readonly loading: Loading;
  /** Whether each class must be given its `name`, since the host may change its identifier. */
  readonly keepsNames: boolean;
  /** For each class, the methods that are advised in it or in a subclass, and whether they are public. */
  readonly advised: ReadonlyMap<DeclarationId, ReadonlyMap<string, boolean>>;
  /** For each class, the members that get a gate. */
  readonly gated: ReadonlyMap<DeclarationId, ReadonlySet<string>>;
  /** The classes that Nest makes and a plan wires, and whether they only cache. */
  readonly hosted: ReadonlyMap<DeclarationId, boolean>;
  /** The classes that tell their key to `get`. */
  readonly passable: ReadonlySet<DeclarationId>;
  /** The classes that generated code in another file names. */
  readonly shared: ReadonlySet<DeclarationId>;
  /** Whether a class tells its key at run time. */
  isMarked(declaration: Declaration): boolean;
  /** Whether a bean's wiring is chosen at run time, by its object's class. */
  dispatches(bean: Bean): boolean;
}

import type { OptionValue } from '../../model/caching/index.js';
import type { BeanIndex } from '../../plan/plan.js';

/** What the code for one cached method may refer to. Each member gives JavaScript text. */
export interface CacheCallSite {
  /** `ClassName.method`, for messages. Plain text, not code. */
  readonly label: string;
  /** The wrapper's parameters, with defaults already applied. Only the last may start with `...`. */
  readonly parameters: readonly string[];
  /**
   * An expression that runs the method's own body with those parameters. It uses `this`, and may stand in an arrow
   * that declares them anew.
   */
  readonly invoke: string;
  /** The plan's `Run`, which loads keep open. For `setup` only. */
  readonly run: string;
  /** The local name of an export of `prewire/generated/cache`. */
  runtime(name: string): string;
  /** A fresh name that hides nothing. */
  local(hint: string): string;
  /** A `CacheManager` or key generator bean. For `setup` only. */
  bean(index: BeanIndex): string;
  /** The value of an option. For `setup` only. */
  option(name: string, value: OptionValue): string;
}

export interface CacheCall {
  /** Statements that run once for each bean definition in a context, before the proxy class is declared. */
  readonly setup: readonly string[];
  /** The statements of a function that is not `async`, with the bean as `this`. They return the call's result. */
  readonly body: readonly string[];
  /** The same for a receiver that is not the bean: it reads and stores nothing, but what it changes is evicted. */
  readonly onCopy: readonly string[];
}

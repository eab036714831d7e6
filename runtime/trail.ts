/** Tells which method's wrappers a call has passed, also after an `await`. It is part of `AsyncLocalStorage`. */
export interface Trail {
  getStore(): unknown;
  run<T>(mark: unknown, work: () => T): T;
}

/** A context's trail of one kind. It is made on first use, since each costs a little at every `await`. A browser has none. */
export function trailOf(owner: object, kind: 'layers' | 'overrides'): Trail | undefined {
  const hooks = globalThis.process?.getBuiltinModule?.('async_hooks');
  const trails = owner as Record<symbol, Trail | undefined>;
  return (trails[Symbol.for(`prewire.trail.${kind}`)] ??= hooks && new hooks.AsyncLocalStorage());
}

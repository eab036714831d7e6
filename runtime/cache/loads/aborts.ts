import { isPromise } from '../awaitable.js';

/** Watches callers' signals. One listener serves all the calls with a signal, so Node sees no leak where there is none. */
export class Aborts {
  readonly #watched = new WeakMap<AbortSignal, { readonly reactions: Set<Reaction>; readonly listener: () => void }>();

  /** Calls `react` when a signal aborts, at once if one has. Gives a function that stops the watch. */
  watch(signals: readonly AbortSignal[], react: Reaction): () => void {
    const aborted = signals.find((signal) => signal.aborted);
    if (aborted) react(aborted.reason);
    else for (const signal of signals) this.#reactionsTo(signal).add(react);
    return () => {
      for (const signal of signals) {
        const watched = this.#watched.get(signal);
        if (!watched?.reactions.delete(react) || watched.reactions.size > 0) continue;
        signal.removeEventListener('abort', watched.listener);
        this.#watched.delete(signal);
      }
    };
  }

  /** A result that rejects as soon as a signal aborts. */
  race(signals: readonly AbortSignal[], result: unknown): unknown {
    if (signals.length === 0 || !isPromise(result)) return result;
    return new Promise((resolve, reject) => {
      const stop = this.watch(signals, (reason) => (reject(reason), queueMicrotask(() => stop())));
      result.then(
        (value) => (stop(), resolve(value)),
        (error: unknown) => (stop(), reject(error)),
      );
    });
  }

  #reactionsTo(signal: AbortSignal): Set<Reaction> {
    let watched = this.#watched.get(signal);
    if (!watched) {
      const reactions = new Set<Reaction>();
      watched = { reactions, listener: () => reactions.forEach((react) => react(signal.reason)) };
      this.#watched.set(signal, watched);
      signal.addEventListener('abort', watched.listener);
    }
    return watched.reactions;
  }
}

type Reaction = (reason: unknown) => void;

import type { Context } from '../context.js';
import { start, type Plan, type Run } from '../generated/start.js';
import { Wiring } from './hook.js';
import type { PrewireModuleOptions } from './index.js';
import { callOnce } from './lifecycle.js';
import type { Bridge, Offer, Token } from './offer.js';
import { waitFor } from './waiting.js';

interface Signal<T> {
  readonly promise: Promise<T>;
  readonly resolve: (value: T) => void;
}

function signal<T>(): Signal<T> {
  let resolve!: (value: T) => void;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

/**
 * The context of one Nest application. The two start side by side: a step of the plan may wait for a provider, and a
 * provider for a step.
 */
export class Host {
  readonly started: Promise<Context>;
  /** Set before any bean is made. */
  run!: Run;
  readonly #offered = signal<Offer>();
  readonly #steps = new Map<number, Signal<void>>();
  readonly #providers: readonly Signal<unknown>[];
  #offer: Offer | undefined;
  #hasStarted = false;

  constructor(plan: Plan, options: PrewireModuleOptions) {
    this.#providers = (options.inject ?? []).map(signal);
    const nest: Bridge = {
      offer: (offer) => this.#offered.resolve((this.#offer = offer)),
      injected: (position) => waitFor(options.inject![position]!.name, this.#providers[position]!.promise),
      done: (step) => this.#step(step).resolve(),
    };
    this.started = start((run) => plan((this.run = run), { ...options, nest } as PrewireModuleOptions));
    // The module's providers hand a failure to Nest.
    this.started.then(() => (this.#hasStarted = true)).catch(() => {});
  }

  /** Gives the plan the provider at a position of `inject`. */
  feed(position: number, provider: unknown): void {
    this.#providers[position]!.resolve(provider);
  }

  async bean(token: Token): Promise<unknown> {
    const { exported } = this.#offer ?? (await this.#unlessFailed(this.#offered.promise));
    const entry = exported.find((each) => each.token === token);
    if (!entry) return undefined;
    await this.#reach(entry.after);
    return callOnce(await entry.get(), entry);
  }

  async wiring(key: string): Promise<Wiring | undefined> {
    try {
      const { hosted } = await this.#unlessFailed(this.#offered.promise);
      const entry = hosted.find((each) => each.key === key);
      await this.#reach(entry?.after);
      return entry && new Wiring(entry.wire);
    } catch (error) {
      // Nest takes a failure of an optional provider for its absence, which would be reported in place of the cause.
      return new Wiring(() => {
        throw error;
      });
    }
  }

  /** Nest's last phase, by when its server has finished the requests under way. */
  onApplicationShutdown(): Promise<void> {
    return this.run.context.close();
  }

  #step(step: number): Signal<void> {
    if (!this.#steps.has(step)) this.#steps.set(step, signal());
    return this.#steps.get(step)!;
  }

  #reach(steps: readonly number[] | undefined): Promise<unknown> | undefined {
    if (this.#hasStarted) return undefined;
    return steps ? this.#unlessFailed(Promise.all(steps.map((step) => this.#step(step).promise))) : this.started;
  }

  #unlessFailed<T>(promise: Promise<T>): Promise<T> {
    return Promise.race([promise, this.started.then(() => promise)]);
  }
}

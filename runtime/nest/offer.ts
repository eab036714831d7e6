import { start, type Plan } from '../generated/start.js';
import type { PrewireModuleOptions } from './index.js';

/** Nest's name for a provider. */
export type Token = abstract new (...args: never[]) => unknown;

/** A bean that Nest's classes can inject. */
export interface Exported {
  readonly token: Token;
  /** `each` is a bean that is made only when something asks for it. */
  readonly scope: 'once' | 'each' | 'request';
  /** The steps of the plan that must be done first. Without it, the whole start. */
  readonly after?: readonly number[];
  /** Nest's lifecycle methods that the context has called by then, and those that it calls when it closes. */
  readonly called?: readonly string[];
  readonly closing?: readonly string[];
  get(): Promise<unknown>;
}

/** One of Nest's classes whose annotations the plan applies. */
export interface Hosted extends Pick<Exported, 'after'> {
  readonly key: string;
  wire(object: object): void;
}

/** What a plan has for Nest. */
export interface Offer {
  readonly exported: readonly Exported[];
  readonly hosted: readonly Hosted[];
  /** Whether it has request or session beans. */
  readonly isScoped: boolean;
}

/** The plan's way to Nest, which it finds among its options. */
export interface Bridge {
  /** Called before the first step. */
  offer(offer: Offer): unknown;
  /** The provider at a position of `inject`. */
  injected(position: number): Promise<unknown>;
  done(step: number): void;
}

/** Runs a plan only as far as its offer: that loads its classes and reads its settings, and makes no bean. */
export function offerOf(plan: Plan, options: PrewireModuleOptions): Promise<Offer> {
  return new Promise((resolve, reject) => {
    const nest: Pick<Bridge, 'offer'> = { offer: (offer) => new Promise(() => resolve(offer)) };
    start(plan, { ...options, nest } as PrewireModuleOptions).catch(reject);
  });
}

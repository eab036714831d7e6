import { Dependencies, Module, Scope, type DynamicModule, type FactoryProvider } from '@nestjs/common';
import { APP_INTERCEPTOR, HttpAdapterHost } from '@nestjs/core';
import type { Plan } from '../generated/start.js';
import { tokenOf } from './hook.js';
import { Host } from './host.js';
import type { PrewireModuleOptions } from './index.js';
import { offerOf, type Offer } from './offer.js';
import { holdRequests, openRequests } from './requests.js';

const SCOPES = { once: Scope.DEFAULT, each: Scope.TRANSIENT, request: Scope.REQUEST };

/** What the compiler writes in place of `PrewireModule.forRoot`. Each application that imports it runs the plan anew. */
export function nestModule(plan: Plan, options: PrewireModuleOptions = {}): Promise<DynamicModule> {
  return new OnDemand(async () => moduleOf(await offerOf(plan, options), plan, options));
}

function moduleOf({ exported, hosted, isScoped }: Offer, plan: Plan, options: PrewireModuleOptions): DynamicModule {
  const fromHost = (
    provide: FactoryProvider['provide'],
    useFactory: (host: Host) => unknown,
    scope = Scope.DEFAULT,
  ) => ({
    provide,
    useFactory,
    scope,
    inject: [Host],
  });
  const offered = [
    ...exported.map(({ token, scope }) => fromHost(token, (host) => host.bean(token), SCOPES[scope])),
    ...hosted.map(({ key }) => fromHost(tokenOf(key), (host) => host.wiring(key))),
  ];
  const feeders = (options.inject ?? []).map((token, position) => ({
    provide: Symbol(`${token.name} for Prewire`),
    inject: [Host, token],
    useFactory: (host: Host, provider: unknown) => host.feed(position, provider),
  }));

  class PrewireModule {
    constructor(
      private readonly host: Host,
      private readonly server: HttpAdapterHost,
    ) {}

    /** Nest calls it after adding its body parser, and before all other middleware of modules. */
    configure(): void {
      if (isScoped) this.server.httpAdapter.use(openRequests(this.host, options));
    }
  }
  Module({})(PrewireModule);
  Dependencies(Host, HttpAdapterHost)(PrewireModule);

  return {
    module: PrewireModule,
    global: true,
    imports: options.imports ?? [],
    providers: [
      { provide: Host, useFactory: () => new Host(plan, options) },
      fromHost(Symbol("Prewire's start"), async (host) => void (await host.started)),
      ...feeders,
      ...offered,
      ...(isScoped ? [fromHost(APP_INTERCEPTOR, holdRequests)] : []),
    ],
    exports: offered.map(({ provide }) => provide),
  };
}

/**
 * A promise whose work begins when it is awaited. A module is declared as its file loads, which may be before a test or
 * a `.env` file has set the settings. Nest tells modules apart by identity, so a result is kept; a failure is not.
 */
class OnDemand<T> extends Promise<T> {
  readonly #begin: () => Promise<T>;
  #result: Promise<T> | undefined;

  constructor(begin: () => Promise<T>) {
    super(() => {});
    this.#begin = begin;
  }

  static override get [Symbol.species]() {
    return Promise;
  }

  // oxlint-disable-next-line unicorn/no-thenable -- it is a promise
  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.#result ??= this.#begin().catch((error: unknown) => {
      this.#result = undefined;
      throw error;
    });
    return this.#result.then(onValue, onError);
  }
}

import Fastify, { type FastifyInstance, type RouteOptions } from 'fastify';
import { Bean, Component, Configuration, PostConstruct, PreDestroy } from 'prewire';
import type { Context, Provider, Value } from 'prewire';
import type { Accounts } from './accounts.js';
import type { Caller } from './security.js';

/** A bean of this type is served. It needs no other registration. */
export interface Routes {
  addTo(fastify: FastifyInstance): void;
}

@Configuration()
export class Http {
  @Bean()
  fastify(level: Value<'info' | 'warn' | 'silent', 'log.level:info'>): FastifyInstance {
    return Fastify({ logger: { level }, requestTimeout: 30_000 });
  }
}

@Component()
export class HttpServer {
  #stopped: Promise<void> | undefined;

  constructor(
    private readonly fastify: FastifyInstance,
    private readonly routes: readonly Routes[],
    private readonly context: Context,
    private readonly accounts: Accounts,
    private readonly caller: Provider<Caller>,
    private readonly host: Value<string, 'http.host'>,
    private readonly port: Value<number, 'http.port'>,
  ) {}

  @PostConstruct()
  addRoutes(): void {
    this.fastify.addHook('onRoute', (route) => this.giveRequestScope(route));
    // A connection that was kept alive after its last answer would hold the shutdown up.
    this.fastify.addHook('onSend', (_request, reply, _payload, done) => {
      if (this.#stopped) reply.header('connection', 'close');
      done();
    });
    for (const routes of this.routes) routes.addTo(this.fastify);
  }

  /** Gives the server's address. */
  listen(): Promise<string> {
    return this.fastify.listen({ host: this.host, port: this.port });
  }

  /** Takes no more connections, and waits for the requests under way. */
  @PreDestroy()
  stop(): Promise<void> {
    return (this.#stopped ??= this.fastify.close());
  }

  private giveRequestScope(route: RouteOptions): void {
    const { handler } = route;
    route.handler = (request, reply) =>
      this.context.runInRequest(() => {
        const token = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1];
        if (token) this.caller.get().account = this.accounts.byToken(token);
        return handler.call(this.fastify, request, reply);
      });
  }
}

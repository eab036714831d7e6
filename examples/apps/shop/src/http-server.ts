import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest, type RouteOptions } from 'fastify';
import { Bean, Component, Configuration, PostConstruct, PreDestroy, defineMarker } from 'prewire';
import type { Context, Marked, Provider, Value } from 'prewire';
import type { Accounts } from './accounts.js';
import type { Caller } from './security.js';

/** Serves a method of a bean. It needs no other registration. */
export const Route = defineMarker<
  Pick<RouteOptions, 'method' | 'url' | 'schema'>,
  // oxlint-disable-next-line no-explicit-any -- each method states the shape that its schema lets through
  (request: FastifyRequest<any>, reply: FastifyReply) => unknown
>();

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
    private readonly routes: readonly Marked<typeof Route>[],
    private readonly context: Context,
    private readonly accounts: Accounts,
    private readonly caller: Provider<Caller>,
    private readonly host: Value<string, 'http.host'>,
    private readonly port: Value<number, 'http.port'>,
  ) {}

  @PostConstruct()
  addRoutes(): void {
    // A connection that was kept alive after its last answer would hold the shutdown up.
    this.fastify.addHook('onSend', (_request, reply, _payload, done) => {
      if (this.#stopped) reply.header('connection', 'close');
      done();
    });
    for (const { options, invoke } of this.routes)
      this.fastify.route({
        ...options,
        handler: (request, reply) => this.inRequest(request, () => invoke(request, reply)),
      });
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

  private inRequest(request: FastifyRequest, work: () => unknown): Promise<unknown> {
    return this.context.runInRequest(() => {
      const token = /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1];
      if (token) this.caller.get().account = this.accounts.byToken(token);
      return work();
    });
  }
}

// Request scope on both sides, sessions, and a client that goes away.
import { Body, Controller, Get, Inject, Injectable, Module, Post, Scope as NestScope } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { Cacheable, Component, Configuration, EnableCaching, Import, PreDestroy, Scope, type Provider } from 'prewire';
import { PrewireModule } from 'prewire/nest';
import { serve } from './server.js';

const signal = () => {
  let resolve!: () => void;
  return { promise: new Promise<void>((settle) => (resolve = settle)), resolve };
};
const [entered, gone, closed] = [signal(), signal(), signal()];
let loads = 0;

@Component()
@Scope('request')
class Visit {
  name = '';
  isOpen = true;
  @PreDestroy()
  close() {
    this.isOpen = false;
    if (this.name === 'slow') closed.resolve();
  }
}

@Component()
@Scope('session')
class Basket {
  count = 0;
}

@Component()
class Greeter {
  constructor(private readonly visit: Provider<Visit>) {}
  greet() {
    return `hello ${this.visit.get().name}`;
  }
}

@Injectable({ scope: NestScope.REQUEST })
class Prices {
  constructor(@Inject(REQUEST) private readonly request: { headers: Record<string, string> }) {}
  get tenant() {
    return this.request.headers['x-tenant'];
  }
  @Cacheable('prices', {
    key: function (this: Prices, item: string) {
      return [this.tenant, item];
    },
  })
  of(item: string) {
    return `${this.tenant} ${item} ${++loads}`;
  }
  twice(item: string) {
    return `${this.of(item)}, ${this.of(item)}`;
  }
}

@Controller()
class Visits {
  constructor(
    private readonly visit: Visit,
    private readonly greeter: Greeter,
    private readonly prices: Prices,
  ) {}
  @Post('greet')
  async greet(@Body('name') name: string) {
    this.visit.name = name;
    await new Promise((resolve) => setTimeout(resolve, 5));
    return this.greeter.greet();
  }
  @Get('price')
  price() {
    return this.prices.twice('tea');
  }
  @Get('slow')
  async slow() {
    this.visit.name = 'slow';
    entered.resolve();
    await gone.promise;
    console.log('open after the client has gone:', this.visit.isOpen);
  }
}

@Controller()
class Baskets {
  constructor(private readonly basket: Basket) {}
  @Get('add')
  add() {
    return ++this.basket.count;
  }
}

@Configuration()
@Import(Visit, Basket, Greeter)
@EnableCaching()
class Beans {}

@Module({
  imports: [PrewireModule.forRoot(Beans, { session: (request) => request.headers['x-session'] })],
  controllers: [Visits, Baskets],
  providers: [Prices],
})
class App {}

void serve(App).then(async ([app, url]) => {
  const send = async (route: string, headers: Record<string, string>, body?: object) =>
    (await fetch(url + route, { headers, method: body ? 'POST' : 'GET', body: JSON.stringify(body) })).text();
  const json = { 'content-type': 'application/json' };
  console.log(
    (await Promise.all(['a', 'b', 'c'].map((name) => send('/greet', json, { name, pad: 'x'.repeat(90_000) })))).join(),
  );
  for (const tenant of ['north', 'south', 'north']) console.log(await send('/price', { 'x-tenant': tenant }));
  for (const session of ['one', 'two', 'one']) console.log(session, await send('/add', { 'x-session': session }));

  app
    .getHttpServer()
    .once('request', (_: unknown, response: NodeJS.EventEmitter) =>
      response.once('close', () => setImmediate(gone.resolve)),
    );
  const client = new AbortController();
  const slow = fetch(`${url}/slow`, { signal: client.signal }).catch(() => {});
  await entered.promise;
  client.abort();
  await Promise.all([slow, closed.promise]);
  console.log('closed after its handler');
  await app.close();
});

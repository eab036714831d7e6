// The Prewire side of bench/everyday.js.

export const program = `
  import { Advisor, Bean, Cacheable, CacheEvict, CachePut, Component, ComponentScan, Configuration } from 'prewire';
  import { createContext, defineAdvice, EnableCaching, memoryCaches, Scope } from 'prewire';
  import type { CacheManager, MethodCall, MethodInterceptor, Provider } from 'prewire';

  interface Search { shop: string; page: number }
  const Audited = defineAdvice();

  @Advisor({ on: Audited }) class Audit implements MethodInterceptor {
    latest: MethodCall | undefined;
    invoke(call: MethodCall) { this.latest = call; return call.proceed(); }
  }

  @Component() @Scope('request') class Visitor { id = 1; }

  @Component() class Prices {
    constructor(private readonly visitor: Provider<Visitor>) {}

    @Cacheable('timed', { ttl: '5m' }) timed(id: number): number { return id + 1; }
    @Cacheable('plain') plain(id: number): number { return id + 1; }
    @CacheEvict('plain') forget(id: number): void {}
    @CachePut('plain') renew(id: number): number { return id + 1; }
    @Cacheable('fetched', { ttl: '5m' }) async fetch(id: number): Promise<number> { return id + 1; }
    @Cacheable('remote', { ttl: '5m' }) remote(id: number): Promise<number> {
      return new Promise((resolve) => setImmediate(resolve, id + 1));
    }
    @Cacheable('pairs') pair(shop: string, id: number): number { return id + 1; }
    @Cacheable('searches') search(search: Search): number { return search.page + 1; }
    @Cacheable('rare') rare(search: Search): number { return search.page + 1; }
    @Audited() audited(id: number): number { return id + 1; }
    visitorId(): number { return this.visitor.get().id; }
  }

  @Configuration() @ComponentScan() @EnableCaching() class App {
    @Bean() caches(): CacheManager {
      return memoryCaches({ defaults: { max: 1000 }, caches: { pairs: { max: 100_000 }, searches: { max: 100_000 } } });
    }
  }

  export async function open() {
    const app = await createContext(App);
    return { prices: app.get(Prices), inRequest: (work: () => number) => app.runInRequest(work) };
  }`;

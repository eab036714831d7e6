// The Prewire side of bench/hits.js.

/** Other beans with cached self-calls, so that the shared run-time code sees many classes, as in a real program. */
const NEIGHBOURS = Array.from({ length: 8 }, (_, index) => `Neighbour${index}`);

const neighbour = (name) => `
  @Component() class ${name} {
    @Cacheable('${name}') find(key: string | number): number { return String(key).length; }
    work() { return this.find('a') + this.find(1); }
  }`;

export const program = `
  import { Bean, Cacheable, Component, ComponentScan, Configuration, EnableCaching } from 'prewire';
  import { createContext, memoryCaches, type CacheManager } from 'prewire';

  interface User { id: number; name: string }

  @Component() class Users {
    load!: (id: number) => User;

    @Cacheable('ids') find(id: number): User { return this.load(id); }
    @Cacheable('promises') async fetch(id: number): Promise<User> { return this.load(id); }
    @Cacheable('pairs') pair(team: string, id: number): User { return this.load(id); }
    @Cacheable('dates') date(date: Date): User { return this.load(date.getUTCFullYear() - 2000); }
    @Cacheable('objects') object(query: { team: string; id: number }): User { return this.load(query.id); }

    sum(ids: readonly number[], calls: number): number {
      let sum = 0;
      for (let i = 0; i < calls; i++) sum += this.find(ids[i & 1023]!).id;
      return sum;
    }
  }
  ${NEIGHBOURS.map(neighbour).join('')}

  @Configuration() @ComponentScan() @EnableCaching() class App {
    @Bean() caches(): CacheManager { return memoryCaches({ defaults: { max: 1000 } }); }
  }

  export async function open(load: (id: number) => User): Promise<Users> {
    const app = await createContext(App);
    for (let i = 0; i < 10_000; i++) { ${NEIGHBOURS.map((name) => `app.get(${name}).work();`).join(' ')} }
    return Object.assign(app.get(Users), { load });
  }`;

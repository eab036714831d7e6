import { Cacheable, CacheConfig, CacheEvict, CachePut, EnableCaching, memoryCaches } from 'prewire';
import type { CacheableOptions, CacheEvictOptions } from 'prewire';

interface User {
  id: number;
  name: string;
}

/** Compiles only where the value has exactly this type, so an `any` does not pass. */
declare function is<Expected>(): <T>(value: T, ...proof: Same<T, Expected> extends true ? [] : [never]) => boolean;
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare const seconds: number;
declare const reading: CacheableOptions<(id: number) => User>;
declare const evicting: CacheEvictOptions<(id: number) => User>;

@EnableCaching()
@CacheConfig('users', { ttl: '5m' })
export class Users {
  tenant = 'a';

  @Cacheable()
  @Cacheable('a')
  @Cacheable(['a', 'b'], { ttl: `${seconds}s`, tags: ['x'], sync: false })
  @Cacheable({ key: (id) => is<number>()(id), tags: (id) => `user:${id}` })
  @Cacheable('a', {
    condition: (id, fresh) => is<number>()(id) && is<boolean | undefined>()(fresh),
    unless: (user, id) => is<User | undefined>()(user) && is<number>()(id),
  })
  async find(id: number, fresh = false): Promise<User | undefined> {
    return fresh ? undefined : { id, name: '' };
  }

  @CachePut('a', { keyFromResult: (saved, name) => is<User>()(saved) && is<string>()(name) })
  @CacheEvict('b', {
    key(name) {
      return [is<string>()(this.tenant), is<string>()(name)];
    },
  })
  protected save(name: string): User {
    return { id: 1, name };
  }

  @Cacheable('a', { key: (first, ...rest) => is<string>()(first) && is<number[]>()(rest) })
  rest(first: string, ...rest: number[]): string {
    return first + rest.length;
  }

  overloaded(id: number): string;
  overloaded(name: string, exact: boolean): string;
  @Cacheable('a', { key: (which) => is<string | number>()(which) })
  @Cacheable('a', { key: (_, exact) => is<boolean | undefined>()(exact) })
  overloaded(which: number | string, exact?: boolean): string {
    return `${which} ${exact}`;
  }

  @Cacheable('a', { key: (item) => item.id })
  generic<T extends User>(item: T): T {
    return item;
  }

  @Cacheable('a', { key: () => 'all', unless: (list) => is<User[]>()(list) })
  none(): User[] {
    return [];
  }

  @Cacheable('a', reading)
  @Cacheable('a', { ...reading, loadTimeout: '5s' })
  @CacheEvict('a', evicting)
  @Cacheable('a', { ttl: (user, id) => (is<User>()(user) && is<number>()(id) ? `${user.id}s` : '1m') })
  @CacheEvict('a', { keyFromResult: (user, id) => is<User>()(user) && is<number>()(id) })
  one(id: number): User {
    return { id, name: '' };
  }

  @Cacheable({ each: (user) => is<User>()(user) })
  @Cacheable('a', {
    key: (id, org) => is<number>()(id) && is<string>()(org),
    each: (user) => user.id,
    unless: (user, id) => is<User>()(user) && is<number>()(id),
    ttl: (user) => `${user.id}s`,
  })
  @CacheEvict('a', { key: (ids) => is<readonly number[]>()(ids) })
  @CacheEvict('a', { each: true, tags: (id) => (is<number>()(id) ? 'a' : 'b') })
  // @ts-expect-error: there is no such option
  @Cacheable('a', { each: (user) => user.id, tll: '1s' })
  async list(ids: readonly number[], org: string): Promise<User[]> {
    return ids.map((id) => ({ id, name: org }));
  }

  @Cacheable('a', { each: true, unless: (user, name) => is<User>()(user) && is<string>()(name) })
  map(names: string[]): Map<string, User> {
    return new Map(names.map((name) => [name, { id: 1, name }]));
  }

  // @ts-expect-error: a duration needs its unit
  @Cacheable('a', { ttl: 100 })
  // @ts-expect-error: there is no such field
  @Cacheable('a', { key: (user) => user.email })
  // @ts-expect-error: the method takes no string
  @Cacheable('a', { key: (name: string) => name })
  // @ts-expect-error: a promise is always truthy
  @Cacheable('a', { condition: async () => false })
  // @ts-expect-error: that is an option of @CacheEvict
  @Cacheable('a', { allEntries: true })
  refused(user: User): string {
    return user.name;
  }
}

@Cacheable('a', { key: (id) => id, unless: (result) => result === undefined })
@CacheEvict({ allEntries: true })
export abstract class Covered<T> {
  @Cacheable('a', { key: (id) => is<number>()(id) })
  find(id: number): T[] {
    return Array.from({ length: id });
  }

  @CachePut('a', { key: (item) => item, unless: (result) => result === undefined })
  save(item: T): T {
    return item;
  }
}

// @ts-expect-error: a duration needs its unit
memoryCaches({ caches: { a: { ttl: '100' } } });

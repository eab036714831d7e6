// Evictions that cannot hit, or that come too early; and results that cannot be served from a cache.
import { test } from 'uvu';
import { assertMarked } from './marked.js';

test('an eviction needs a cache and a tag that something fills', () =>
  assertMarked(`
    @Component() class Users {
      constructor(private caches: CacheManager) {}
      @Cacheable('users', { tags: ['people'] }) find(id: number) { return id; }
      @Cacheable('orders', { tags: (id) => [\`order:\${id}\`, 'sales'] }) order(id: number) { return id; }
      @Cacheable('notes', { tags: (tag) => tag }) note(tag: string) { return tag; }
      @CacheEvict('user') a(id: number) {} //! unfilled-cache
      @CacheEvict(['users', 'gone'], { allEntries: true }) b() {} //! unfilled-cache
      @CachePut('usres') c(id: number) { return id; } //! unfilled-cache
      @CachePut('history') d(id: number) { return id; }
      @CacheEvict('users', { tags: 'peoples' }) e() {} //! unused-tag
      @CacheEvict('users', { tags: ['people', 'sales'] }) f() {} //! unused-tag
      @CacheEvict('orders', { tags: (id) => \`orders:\${id}\` }) g(id: number) {} //! unused-tag
      @CacheEvict('orders', { tags: (id) => \`order:\${id}\` }) h(id: number) {}
      @CacheEvict(['users', 'orders'], { tags: ['order:1', 'sales', 'people'] }) i() {}
      @CacheEvict({ tags: 'anything' }) j() {}
      @CacheEvict('byHand', { tags: 'mine' }) k(id: number) { this.caches.getCache('byHand').put(id, id, { tags: 'mine' }); }
      reset(name: string) { return this.caches.getCache(name).clear(); }
      @CacheEvict('debug') l(id: number) {}
    }
    @Component() @Profile('dev') class Debug { @Cacheable('debug') find(id: number) { return id; } }`));

test('on Redis another service may be the reader, but a cache of the same name in memory is not that cache', () =>
  assertMarked(`import { redisCaches } from 'prewire/redis';
    @Configuration() class Managers {
      @Bean() @Primary() shared(): CacheManager { return redisCaches({ url: 'redis://127.0.0.1:1' }); }
      @Bean() local(): CacheManager { return memoryCaches(); }
    }
    @Component() class Users {
      @Cacheable('users') async find(id: number) { return id; }
      @CacheEvict('theirs') async a(id: number) {}
      @CacheEvict('users', { tags: 'theirs' }) async b() {}
      @CacheEvict('users', { cacheManager: 'local' }) async c(id: number) {} //! unfilled-cache
    }`));

test("a key that is wider or shorter than the reader's misses", () =>
  assertMarked(`
    interface User { id: number; name: string }
    interface Id { readonly value: string; equals(other: Id): boolean }
    class Uuid implements Id { readonly version = 4; constructor(readonly value: string) {} equals() { return true; } }
    @Component() class Users {
      @Cacheable('a') a(where: { id: number }) { return where.id; }
      @CacheEvict('a') wider(user: User) {} //! unequal-keys
      @CachePut('a') widerPut(user: User) { return user.id; } //! unequal-keys
      @CacheEvict('a', { key: ({ id }) => ({ id }) }) narrowed(user: User) {}
      @Cacheable('b') b(org: string, where: { id: number; name: string; page?: number }) { return org; }
      @CacheEvict('b') shorter(org: string, where: { id: number }) {} //! unequal-keys
      @CacheEvict('b') same(org: string, user: User) {}
      @Cacheable('c', { tags: (org) => org }) c(org: string, page?: number) { return page; }
      @CacheEvict('c') firstPageOnly(org: string) {} //! unequal-keys
      @CacheEvict('c', { tags: (org) => org }) allPages(org: string) {}
      @CacheEvict('c') onePage(org: string, page?: number) {}
      @Cacheable('d') d(id: number, signal?: AbortSignal) { return id; }
      @CacheEvict('d') withReason(id: number, reason?: string) {} //! unequal-keys
      @CacheEvict('d') plain(id: number) {}
      @CacheEvict('d', { keyFromResult: (user) => user.id }) created(name: string): User { return { id: 1, name }; }
      @CacheEvict('d', { keyFromResult: (user) => user.name }) misnamed(name: string): User { return { id: 1, name }; } //! cache-key-mismatch
      @Cacheable('e') e(id: Id) { return id.value; }
      @CacheEvict('e') implementation(id: Uuid) {}
      @Cacheable('f') f(where: { id: number } | { name: string }) { return 1; }
      @CacheEvict('f') oneChoice(where: { name: string }) {}
    }`));

test('a transaction that can reach a put or an eviction must be declared', () =>
  assertMarked(`import { cacheTransaction } from 'prewire/transaction';
    ${['Transactional', 'InTransaction', 'ReadTransaction', 'TransactionLog', 'OwnTransaction', 'Atomic', 'Held'].map((name) => `const ${name} = defineAdvice();`).join(' ')}
    class Proceeds implements MethodInterceptor { invoke(call: MethodCall) { return call.proceed(); } }
    @Advisor({ on: Transactional }) class A extends Proceeds {} //! undeclared-transaction
    @Advisor({ on: Atomic }) class TransactionAdvisor extends Proceeds {} //! undeclared-transaction
    @Advisor({ on: InTransaction, transaction: true }) class B extends Proceeds {}
    @Advisor({ on: ReadTransaction }) class C extends Proceeds {}
    @Advisor({ on: TransactionLog, transaction: false }) class D extends Proceeds {}
    @Advisor({ on: OwnTransaction }) class E implements MethodInterceptor { invoke(call: MethodCall) { return cacheTransaction(() => call.proceed()); } }
    @Advisor({ on: Held, transaction: true }) class F extends Proceeds {}
    const Transaction = () => (..._: unknown[]) => {};
    @Component() class Users {
      @Cacheable('users') find(id: number) { return id; }
      @CachePut('users') save(id: number) { return id; }
    }
    @Component() class Admin {
      constructor(private users: Users) {}
      @Transactional() a(ids: number[]) { ids.forEach((id) => this.users.save(id)); }
      @Atomic() @CacheEvict('users') b(id: number) {}
      @InTransaction() @TransactionLog() @OwnTransaction() c() { this.users.save(1); }
      @TransactionLog() d() { this.users.save(1); }
      @OwnTransaction() e() { this.users.save(1); }
      @ReadTransaction() f() { return this.users.find(1); }
      @Transaction() g() { this.users.save(1); } //! undeclared-transaction
      @Transaction() @CacheEvict('users') h(id: number) {} //! undeclared-transaction
      @CacheEvict('users') @Transaction() i(id: number) {}
      @Held() @Transaction() j() { this.users.save(1); }
      @Transaction() k() { return this.users.find(1); }
    }`));

test('results that are used up, and thenables that would lose their methods', () =>
  assertMarked(`import { createReadStream, createWriteStream } from 'node:fs'; import { Socket } from 'node:net'; import { Readable } from 'node:stream';
    import { BehaviorSubject, defer, from, map, shareReplay, type Observable } from 'rxjs';
    class Lines extends Readable {}
    class Client { constructor(readonly input: Readable) {} send() {} }
    interface Query<T> extends PromiseLike<T> { where(text: string): Query<T> }
    interface Deferred<T> extends Promise<T> { readonly [Symbol.toStringTag]: 'Deferred' }
    declare const query: Query<number>;
    @Component() class Files {
      @Cacheable('a') a(path: string) { return createReadStream(path); } //! single-use-result
      @Cacheable('b') async b(url: string) { return fetch(url); } //! single-use-result
      @Cacheable('c') c() { return new ReadableStream<string>(); } //! single-use-result
      @Cacheable('d') d() { return new Map<string, number>().values(); } //! single-use-result
      @Cacheable('e') e() { return (async function* () { yield 1; })(); } //! single-use-result
      @Cacheable('f') f(): { type: string; body: Lines } | undefined { return undefined; } //! single-use-result
      @Cacheable('g') g(): Observable<number> { return defer(async () => 1); } //! single-use-result
      @Cacheable('h') h() { return defer(async () => 1).pipe(map(String), shareReplay(1)); }
      @Cacheable('i') i() { return new BehaviorSubject(1); }
      @Cacheable('j') j() { return from(Promise.resolve(1)); }
      @Cacheable('k') k(path: string) { return createWriteStream(path); }
      @Cacheable('l') l() { return new Socket(); }
      @Cacheable('m') m() { return new Client(new Lines()); }
      @Cacheable('n') n(): Iterable<number> { return new Set([1]); }
      @Cacheable('o') o() { return new Blob([]); }
      @Cacheable('p') p() { return query; } //! lost-thenable
      @Cacheable('q') async q() { return query; }
      @Cacheable('r') r(): PromiseLike<number> { return query; }
      @Cacheable('s') s() { return Promise.resolve(1) as Deferred<number>; }
    }`));

test('the values of real libraries make keys, and a class with an accessor field does not', () =>
  assertMarked(`import { ObjectId, UUID } from 'bson'; import type { Dayjs } from 'dayjs'; import type { Decimal } from 'decimal.js';
    class Query { accessor page = 1; }
    class Sorted extends Query { by = ''; }
    class Range { constructor(private readonly from: number) {} get start() { return this.from; } }
    @Component() class Prices {
      @Cacheable('a') a(amount: Decimal, id: ObjectId, other: UUID, day: Dayjs, range: Range) { return 1; }
      @Cacheable('b') b(query: Query) { return 1; } //! unusable-key
      @Cacheable('c') c(filter: { query: Sorted }) { return 1; } //! unusable-key
      @Cacheable('d', { key: (query) => query.page }) d(query: Query) { return 1; }
    }`));

test.run();

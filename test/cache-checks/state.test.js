// A cached method that reads its own object, where the bean has many; and one whose hits would skip an access check.
import { test } from 'uvu';
import { assertMarked } from './marked.js';

test('fields that can differ between objects are state', () =>
  assertMarked(`import { randomUUID } from 'node:crypto';
    let made = 0;
    @Component() class Ids { private last = 0; next() { return ++this.last; } }
    @Component() @Scope('prototype') class Basket { private items: string[] = []; add(item: string) { this.items.push(item); } size() { return this.items.length; } }
    class Filter { private text = ''; set(text: string) { this.text = text; } apply() { return this.text; } }
    @Component() @Scope('prototype') class Report {
      month = '';
      private admin = false;
      #year = 0;
      private readonly id = randomUUID();
      private readonly serial = ++made;
      private readonly number: number;
      private readonly at = new Date();
      readonly lines: string[] = [];
      private readonly options = { wide: false };
      private readonly filter = new Filter();
      private tenant?: string;
      constructor(ids: Ids, private readonly basket: Basket) { this.number = ids.next(); }
      promote(year: number, tenant: string) { this.admin = true; this.#year += year; this.options.wide = true; this.tenant ??= tenant; }
      private get title() { return this.month; }
      @Cacheable('a') a() { return this.title; } //! unkeyed-state
      @Cacheable('b') b() { return this.admin ? 1 : 2; } //! unkeyed-state
      @Cacheable('c') c() { return this.#year; } //! unkeyed-state
      @Cacheable('d') d() { return this.id; } //! unkeyed-state
      @Cacheable('e') e() { return this.serial; } //! unkeyed-state
      @Cacheable('f') f() { return this.number; } //! unkeyed-state
      @Cacheable('g') g() { return this.at.getTime(); } //! unkeyed-state
      @Cacheable('h') h() { return this.lines.join(); } //! unkeyed-state
      @Cacheable('i') i() { return this.options.wide; } //! unkeyed-state
      @Cacheable('j') j() { return this.filter.apply(); } //! unkeyed-state
      @Cacheable('k') k() { return this.basket.size(); } //! unkeyed-state
      @Cacheable('l') l() { return JSON.stringify(this); } //! unkeyed-state
      @Cacheable('m') m() { return monthOf(this); } //! unkeyed-state
      @Cacheable('n', { key() { return this.month; } }) n() { return this.month + this.admin; } //! unkeyed-state
      @Cacheable('o') o() { return this.tenant; } //! unkeyed-state
    }
    function monthOf({ month }: Report) { return month; }
    @Component() @Scope('request') class Caller { id = ''; }
    @Component() @Scope('request') class Rights {
      private readonly owner: string;
      constructor(private readonly caller: Caller) { this.owner = caller.id; }
      @Cacheable('p') p() { return this.owner; } //! unkeyed-state
      @Cacheable('q') q() { return this.caller.id; } //! unkeyed-request
    }
    @Configurable() class Invoice {
      @Autowired() ids!: Ids;
      constructor(private readonly amount: number) {}
      @Cacheable('r') r() { return this.amount; } //! unkeyed-state
      @Cacheable('s') s() { return this.ids.next(); }
    }
    export const load = (): Invoice => app.autowire(new Invoice(1));
    class Draft { constructor(private readonly name: string, private readonly width: number) {}
      @Cacheable('t') t() { return this.name; } //! unkeyed-state
      @Cacheable('u') u() { return this.width; }
    }
    @Configuration() class Drafts { @Bean() @Scope('prototype') draft() { return new Draft(randomUUID(), 80); } }`));

test('singletons, settings, constants and what the key reads are not', () =>
  assertMarked(`
    declare function connect(): { table(name: string): { find(id: number): string; delete(id: number): void } };
    @Component() class Db { private readonly client = connect(); table(name: string) { return this.client.table(name); } }
    class Format { constructor(public width: number) {} pad(text: string) { return text.padStart(this.width); } }
    @Component() @Scope('request') class Users {
      id = '';
      readonly pageSize = 20;
      private limit = 5;
      private calls = 0;
      private readonly seen: number[] = [];
      private readonly columns = ['id', 'name'];
      private readonly rates = new Map([['eu', 0.2]]);
      private readonly numbers = new Intl.NumberFormat('en');
      private readonly format = new Format(4);
      private readonly users;
      private orders?: ReturnType<Db['table']>;
      private prefix!: string;
      static readonly kind = 'users';
      constructor(public db: Db, public size: Value<number, 'size:3'>, private self: Context) { this.users = db.table('users'); }
      @PostConstruct() start() { this.prefix = 'user'; }
      remove(id: number) { this.users.delete(id); }
      private table() { return (this.orders ??= this.db.table('orders')); }
      @Cacheable('a') a(id: number) { return this.db.table(Users.kind).find(id) + this.size + this.prefix; }
      @Cacheable('b') b() { return this.pageSize + this.limit + this.columns.join() + this.rates.get('eu'); }
      @Cacheable('c') c(id: number) { this.calls++; this.calls += 1; this.seen.push(id); return id; }
      @Cacheable('d') d(id: number) { return this.format.pad(this.numbers.format(id)); }
      @Cacheable('e') e(id: number) { return this.users.find(id) + this.table().find(id); }
      @Cacheable('f', { key() { return this.name; } }) f() { return this.id + this.self.get(Users).id; }
      get name() { return this.id; }
    }
    @Component() @Scope('request') @Infrastructure() class Connection { host = ''; @Cacheable('g') version() { return this.host; } }
    @Component() @Scope('prototype') class Builder { text = ''; }
    @Component() class Single {
      count = 0;
      constructor(private builders: Provider<Builder>) {}
      @Cacheable('h') h(text: string) { const builder = this.builders.get(); builder.text = text; return builder.text + this.count; }
    }`));

test('state is told from what is shared in every kind of field', () =>
  assertMarked(`import { EventEmitter } from 'node:events';
    const CONFIG = { size: 3 }; const log: string[] = []; export const n = { loads: 0 }; const rows = new Map<number, string>();
    export const bump = () => { rows.set(1, ''); n.loads = 0; };
    @Component() class Repo { private rows = new Map<number, string>(); calls = 0; find(id: number) { this.calls++; return this.rows.get(id); } save(id: number, v: string) { this.rows.set(id, v); } }
    @Component() class Settings { currency = 'EUR'; }
    @Component() @Scope('prototype') class Fmt { constructor(private s: Settings) {} f(x: number) { return x + this.s.currency; } }
    interface Rule { ok(): boolean } @Component() class R1 implements Rule { ok() { return true; } }
    abstract class Base { protected abstract readonly table: string; constructor(protected repo: Repo) {} }
    @Component() @Scope('prototype') class P extends Base {
      protected readonly table = 'users';
      private readonly size = CONFIG.size;
      private readonly currency: string;
      private readonly store = rows;
      private readonly r2: Repo;
      private readonly re = /a/;
      private readonly enc = new TextEncoder();
      @Autowired() settings!: Settings;
      @Autowired() a!: Value<number, 'a:1'>;
      loads = 0;
      handler = (x: number) => x + 1;
      constructor(repo: Repo, s: Settings, public rules: Rule[], private fmt: Fmt, private fmts: Provider<Fmt>, private lazy: Lazy<Repo>, private missing?: EventEmitter, private readonly width = 3) { super(repo); this.currency = s.currency; this.r2 = repo; }
      @Cacheable('a') a1(id: number) { this.loads++; n.loads++; log.push('x'); return this.repo.find(id) + this.table + this.size + this.currency; }
      @Cacheable('b') b(id: number) { return this.store.get(id); }
      @Cacheable('c') c(id: number) { return this.r2.find(id) + this.settings.currency + this.a + this.handler(id) + this.re.test('') + this.enc.encode('') + this.width + this.missing; }
      @Cacheable('d') d(id: number) { return this.rules.every((r) => r.ok()) + this.fmt.f(id) + this.fmts.get().f(id) + this.lazy.get().find(id); }
      @Cacheable('e') e() { return this.constructor.name + this.toString; }
      @Cacheable('h') h(id: number) { return ++this.loads; } //! unkeyed-state
    }
    @Component() @Scope('prototype') class Q { constructor(private readonly id = Math.random()) {}
      accessor page = 1;
      private _x = 0; set x(v: number) { this._x = v; } get x() { return this._x; }
      private who = ''; init(w: string) { const self = this; self.who = w; }
      private readonly tags = ['new']; tag(name: string) { const { tags } = this; tags.push(name); }
      @Cacheable('p') p() { return this.tags.length; } //! unkeyed-state
      private data = ''; fill(o: object) { [this.data] = ['x']; }
      @Cacheable('i') i() { return this.id; } //! unkeyed-state
      @Cacheable('j') j() { return this.page; } //! unkeyed-state
      @Cacheable('k') k() { return this.x; } //! unkeyed-state
      @Cacheable('l') l() { return this.who; } //! unkeyed-state
      @Cacheable('m') m() { return this.data; } //! unkeyed-state
    }
    @Component() @Scope('session') class Cart { private readonly items: { price: number }[] = []; add(price: number) { this.items.push({ price }); }
      @Cacheable('n') total() { return this.items.reduce((s, i) => s + i.price, 0); } //! unkeyed-state
    }
    abstract class Crud { abstract owner(): string;
      @Cacheable('o') all() { return this.owner(); } //! unkeyed-state
    }
    @Component() @Scope('request') class Mine extends Crud { private user = ''; login(u: string) { this.user = u; } owner() { return this.user; } }`));

const advisor = (name, body, members = '') => `
  const ${name} = defineAdvice<{ role?: string }>();
  @Advisor({ on: ${name} }) class ${name}Advisor implements MethodInterceptor<{ role?: string }> {
    ${members}
    invoke(call: MethodCall<{ role?: string }>): unknown { ${body} }
  }`;

test('a hit must not skip an advisor that decides by the caller', () =>
  assertMarked(`import { AsyncLocalStorage } from 'node:async_hooks';
    @Component() @Scope('request') class Caller { role = ''; }
    @Component() class Security { constructor(private c: Provider<Caller>) {} require(role?: string) { if (this.c.get().role !== role) throw new Error(); } }
    @Component() class Login { private role = ''; as(role: string) { this.role = role; } has(role?: string) { return this.role === role; } }
    const who = { role: '' };
    export const logIn = (role: string) => { who.role = role; };
    const storage = new AsyncLocalStorage<string>();
    ${advisor('Secured', 'this.security.require(call.options.role); return call.proceed();', 'constructor(private security: Security) {}')}
    ${advisor('Global', 'const { role } = who; if (role === call.options.role) return call.proceed(); throw new Error();')}
    ${advisor('Stored', 'if (!storage.getStore()) return Promise.reject(new Error()); return call.proceed();')}
    ${advisor('Held', 'if (!this.login.has(call.options.role)) throw new Error(); return call.proceed();', 'constructor(private login: Login) {}')}
    @Component() class Payroll {
      @Secured({ role: 'admin' }) salary() { return 1; }
      @Global() bonus() { return 1; }
      @Stored() tax() { return 1; }
      @Held() leave() { return 1; }
    }
    @Component() class Slips {
      constructor(private payroll: Payroll, private caller: Provider<Caller>) {}
      @Cacheable('a') a() { return this.payroll.salary(); } //! skipped-check
      @Cacheable('b') b() { return this.payroll.bonus(); } //! skipped-check
      @Cacheable('c') c() { return this.payroll.tax(); } //! skipped-check
      @Cacheable('d') d() { return this.payroll.leave(); } //! skipped-check
      @Cacheable('e') @Secured({ role: 'user' }) e() { return this.payroll.salary(); } //! skipped-check
      @Cacheable('f') @Secured({ role: 'admin' }) f() { return this.payroll.salary(); }
      @Cacheable('g') @Global() g() { return this.payroll.bonus(); }
      @Cacheable('h') @Secured() h() { return 1; }
      @Cacheable('i', { key() { return this.caller.get().role; } }) i() { return this.payroll.salary(); }
    }`));

test('retries, limits, validation and logging may be skipped', () =>
  assertMarked(`
    @Component() @Scope('request') @Infrastructure() class Trace { spans: string[] = []; }
    @Component() class Pool { private open = true; stop() { this.open = false; } query() { if (!this.open) throw new Error(); } }
    @Component() class Breaker { private failures = 0; isOpen() { return this.failures > 3; } fail() { this.failures++; } }
    const limits = { calls: 5 };
    const counts = new Map<string, number>();
    ${advisor('Retry', 'for (let n = 0; ; n++) try { return call.proceed(); } catch (error) { if (n > limits.calls) throw error; }')}
    ${advisor('Limit', 'if (++this.calls > limits.calls) throw new Error(); return call.proceed();', 'private calls = 0;')}
    ${advisor('Quota', 'const n = counts.get(call.method) ?? 0; if (n > 3) throw new Error(); counts.set(call.method, n + 1); return call.proceed();')}
    ${advisor('Valid', 'if (call.args.includes(null)) throw new TypeError(); return call.proceed();')}
    ${advisor('Traced', 'this.trace.get().spans.push(call.method); return call.proceed();', 'constructor(private trace: Provider<Trace>) {}')}
    ${advisor('Audited', 'this.pool.query(); return call.proceed();', 'constructor(private pool: Pool) {}')}
    ${advisor('Fused', 'if (this.b.isOpen()) throw new Error(); try { return call.proceed(); } catch (e) { this.b.fail(); throw e; }', 'constructor(private b: Breaker) {}')}
    @Component() class Rates {
      @Retry() @Limit() @Quota() @Valid() @Traced() @Audited() @Fused() fetch() { return 1; }
      @Cacheable('a') today() { return this.fetch(); }
    }`));

test('two methods that share keys in one cache are told, unless one is a batch of the other', () =>
  assertMarked(`
    @Component() @CacheConfig('users') class Users {
      name = '';
      @Cacheable() countActive() { return 90; }
      @Cacheable() countBanned() { return 3; } //! shared-key
      @Cacheable({ key: () => 'new' }) countNew() { return 1; }
      @Cacheable() byId(id: number) { return { id }; }
      @Cacheable({ each: (user) => user.id }) byIds(ids: number[]) { return ids.map((id) => ({ id })); }
      @Cacheable({ key: (id) => ['boss', id] }) bossOf(id: number) { return { id }; }
      @Cacheable('a', { key(id) { return [this.name, id]; } }) first(id: number) { return id; }
      @Cacheable('a', { key(id) { return [this.name, id]; } }) second(id: number) { return -id; } //! shared-key
      @Cacheable('b', { condition: (id) => id > 0 }) positive(id: number) { return id; }
      @Cacheable('b', { condition: (id) => id < 0 }) negative(id: number) { return id; }
      @Cacheable('d') inner(id: number) { return id; }
      @Cacheable('d') async outer(id: number) { return this.inner(id); }
      @Cacheable('d') next(id: number) { return this.inner(id + 1); } //! shared-key
      // prewire-ignore shared-key
      @Cacheable('c') find(id: number) { return id; }
      @Cacheable('c') get(id: number) { return id; }
    }
    @Component() class Teams {
      @Cacheable('users') leadOf(team: number) { return { id: team }; } //! shared-key
    }`));

test.run();

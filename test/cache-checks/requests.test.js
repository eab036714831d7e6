// A cached method that reads a request or session bean, in all the ways that it can get one.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertMarked } from './marked.js';

const caller = `@Component() @Scope('request') export class Caller { id = ''; locale = 'en'; }`;

test('a request bean is found through handles, look-ups, aliases and members of the same object', () =>
  assertMarked(`${caller}
    @Component() @Scope('session') class Cart { items: string[] = []; }
    @Component() class Orders {
      readonly #hidden: Provider<Caller>;
      private readonly fromClosure: () => string;
      private readonly getCaller: () => Caller;
      @Autowired() field!: Provider<Caller>;
      constructor(private caller: Provider<Caller>, private context: Context, private cart: Provider<Cart>, other: Provider<Caller>) {
        this.#hidden = other;
        this.fromClosure = () => other.get().id;
        this.getCaller = other.get.bind(other);
      }
      private get user() { return this.caller.get(); }
      private arrow = () => this.caller.get().id;
      #method() { return this.user.id; }
      @Cacheable('a') direct() { return this.caller.get().id; } //! unkeyed-request
      @Cacheable('b') privateField() { return this.#hidden.get().id; } //! unkeyed-request
      @Cacheable('c') autowired() { return this.field.get().id; } //! unkeyed-request
      @Cacheable('d') lookUp() { return this.context.get(Caller).id; } //! unkeyed-request
      @Cacheable('e') getter() { return this.user.id; } //! unkeyed-request
      @Cacheable('f') alias() { const self = this; let p; p = self.caller; const c = p.get(); return c['id']; } //! unkeyed-request
      @Cacheable('g') destructured() { const { caller: p } = this; const { id } = p.get(); return id; } //! unkeyed-request
      @Cacheable('h') closure() { return this.fromClosure(); } //! unkeyed-request
      @Cacheable('i') property() { return [1].map(this.arrow); } //! unkeyed-request
      @Cacheable('j') method() { return this.#method(); } //! unkeyed-request
      @Cacheable('k') session() { return this.cart.get().items.length; } //! unkeyed-request
      @Cacheable('l') whole() { return JSON.stringify({ by: this.caller.get() }); } //! unkeyed-request
      @Cacheable('m') async later() { await null; return Promise.resolve(1).then(() => this.caller?.get()?.id); } //! unkeyed-request
      @Cacheable('n') branch(id: number) { if (this.caller.get().id === '') throw new Error(); return id; } //! unkeyed-request
      @Cacheable('o') bound() { return this.getCaller().id; } //! unkeyed-request
      @Cacheable('p') hoisted() { const p = this.caller; return read(); function read() { return p.get().id; } } //! unkeyed-request
      @Cacheable('q') defaulted(id: number) { const f = (who = this.caller.get()) => who.id; return f() + id; } //! unkeyed-request
      @Cacheable('r') returned() { return this.caller.get(); } //! unkeyed-request
      @Cacheable('s') promised() { return new Promise<string>((resolve) => setTimeout(() => resolve(this.user.id))); } //! unkeyed-request
      @Cacheable('t') switched() { switch (this.user.locale) { case 'en': return 1; default: return 2; } } //! unkeyed-request
      @Cacheable('u') spread() { return { ...this.caller.get() }; } //! unkeyed-request
      @Cacheable('v') indexed(names: Record<string, string>) { return names[this.user.locale]; } //! unkeyed-request
      @Cacheable('w') tagged() { return String.raw\`by \${this.user.id}\`; } //! unkeyed-request
      @Cacheable('x') looped() { let n = 0; for (const item of this.cart.get().items) n += item.length; return n; } //! unkeyed-request
    }`));

test('calls are followed method by method, through interfaces, bases, lists and factories', () =>
  assertMarked(`${caller}
    interface Rows { mine(): string; all(): string }
    abstract class Base { constructor(protected readonly who: Provider<Caller>) {} mine() { return this.who.get().id; } abstract all(): string; }
    @Component() class Table extends Base implements Rows { constructor(c: Provider<Caller>) { super(c); } all() { return 'all'; } }
    interface Rule { name: string; price(): number; label(): string }
    @Component() class Flat implements Rule { name = 'flat'; price() { return 1; } label() { return ''; } }
    @Component() class Personal implements Rule {
      name = 'personal';
      constructor(private c: Provider<Caller>) {}
      price() { return this.c.get().id.length; }
      label() { return ''; }
    }
    interface Clock { zone(): string; now(): number }
    class Wrapped { constructor(private options: { rows: Rows }) {} mine() { return this.options.rows.mine(); } all() { return this.options.rows.all(); } }
    @Configuration() class Made {
      @Bean() clock(c: Provider<Caller>): Clock { return { zone: () => c.get().locale, now() { return 1; } }; }
      @Bean() wrapped(rows: Rows): Wrapped { return new Wrapped({ rows }); }
      @Bean() @Scope('request') tenant(): string { return String(Math.random()); }
    }
    @Component() @Scope('prototype') class Query { readonly owner: string; constructor(c: Provider<Caller>) { this.owner = c.get().id; } }
    @Component() class Shop {
      private readonly byName = new Map<string, Rule>();
      constructor(private rows: Rows, private lazy: Lazy<Rows>, private rules: Rule[], private clock: Clock, private wrapped: Wrapped,
        private tenant: Provider<Named<string, 'tenant'>>, private query: Provider<Query>) {
        for (const rule of rules) this.byName.set(rule.name, rule);
      }
      @Cacheable('a') a() { return this.rows.mine(); } //! unkeyed-request
      @Cacheable('b') b() { return this.rows.all(); }
      @Cacheable('c') c() { return this.lazy.get().mine(); } //! unkeyed-request
      @Cacheable('d') d() { return this.lazy.get().all(); }
      @Cacheable('e') e() { return this.rules.reduce((sum, rule) => sum + rule.price(), 0); } //! unkeyed-request
      @Cacheable('f') f() { return this.rules.map((rule) => rule.label()); }
      @Cacheable('g') g(name: string) { return this.byName.get(name)!.price(); } //! unkeyed-request
      @Cacheable('h') h() { for (const [, rule] of this.byName) return rule.price(); return 0; } //! unkeyed-request
      @Cacheable('i') i() { return this.clock.zone(); } //! unkeyed-request
      @Cacheable('j') j() { return this.clock.now(); }
      @Cacheable('k') k() { return this.wrapped.mine(); } //! unkeyed-request
      @Cacheable('l') l() { return this.wrapped.all(); }
      @Cacheable('m') m() { return \`of \${this.tenant.get()}\`; } //! unkeyed-request
      @Cacheable('n') n() { return this.query.get().owner; } //! unkeyed-request
      @Cacheable('o') o() { return new Wrapped({ rows: this.rows }).mine(); } //! unkeyed-request
    }
    abstract class Crud { abstract load(): string;
      @Cacheable('p', { key() { return this.constructor.name; } }) find() { return this.load(); } //! unkeyed-request
    }
    @Component() class Countries extends Crud { load() { return ''; } }
    @Component() class Notes extends Crud { constructor(private rows: Rows) { super(); } load() { return this.rows.mine(); } }
    class Reader { constructor(private c: Provider<Caller>) {} read() { return this.c.get().id; } other() { return this.c.get().id; } }
    const Logged = <T extends new (...args: any[]) => object>(Class: T) => class extends Class {};
    @Component() class Sub extends Reader {
      @Cacheable('q') override read() { return super.read(); } //! unkeyed-request
      @Cacheable('r') override other() { return 'nobody'; }
    }
    @Component() class Mixed extends Logged(Reader) {
      @Cacheable('s') mine() { return this.read(); } //! unkeyed-request
    }`));

test('helper functions are followed, in other files too, and each call with its own arguments', () =>
  assertMarked(
    `import idOf, { retry, Current, nameOf, tools } from './index.js'; import * as helpers from './helpers.js';
    ${caller}
    @Component() class Settings { id = 'fixed'; }
    const current = (): Caller => app.get(Caller);
    function depth(n: number, p: Provider<Caller>): string { return n > 0 ? depth(n - 1, p) : p.get().id; }
    @Component() class Orders {
      constructor(private caller: Provider<Caller>, private settings: Provider<Settings>) {}
      @Cacheable('a') a() { return idOf(this.caller); } //! unkeyed-request
      @Cacheable('b') b() { return idOf(this.settings); }
      @Cacheable('c') c() { return retry(() => this.caller.get().id); } //! unkeyed-request
      @Cacheable('d') d() { return retry(() => this.settings.get().id); }
      @Cacheable('e') e(): string { return current().id; } //! unkeyed-request
      @Cacheable('f') f() { return helpers.nameOf({ from: this.caller }); } //! unkeyed-request
      @Cacheable('g') g() { return nameOf({ from: this.settings, unused: this.caller }); }
      @Cacheable('h') h() { return Current.id(this.caller); } //! unkeyed-request
      @Cacheable('j') j() { return tools.id(this.caller); } //! unkeyed-request
      @Cacheable('k') k() { return [this.caller].map(idOf); } //! unkeyed-request
      @Cacheable('i') i() { return depth(3, this.caller); } //! unkeyed-request
    }`,
    {
      'index.ts': `export * from './helpers.js'; export { default } from './helpers.js';`,
      'helpers.ts': `
        type Source = { get(): { id: string } };
        export default function (source: Source) { return source.get().id; }
        export function retry<T>(work: () => T): T { try { return work(); } catch { return retry(() => work()); } }
        export const nameOf = ({ from }: { from: Source; unused?: Source }) => from.get().id;
        export const tools = { id: (source: Source) => source.get().id };
        export class Current { static id(source: Source) { return source.get().id; } }`,
    },
  ));

test('the request is found in every kind of expression, and behind every kind of bean', () =>
  assertMarked(`${caller}
    declare class Http { constructor(o: { token(): string }); get(u: string): string }
    declare function memo<F>(f: F): F;
    type CurrentUser = () => string;
    interface Ctx { readonly user: { id: string } }
    @Component() class Maker implements FactoryBean<Helper> { constructor(private c: Provider<Caller>) {} getObject() { return new Helper(this.c); } }
    class Helper { constructor(private c: Provider<Caller>) {} who() { return this.c.get().id; } none() { return 1; } }
    class Db { q() { return 1; } }
    const eu = new Db();
    @Configuration() class Cfg {
      @Bean() currentUser(c: Provider<Caller>): CurrentUser { return () => c.get().id; }
      @Bean() @Scope('request') ctx(c: Caller): Ctx { return { user: { id: c.id } }; }
      @Bean() @Scope('request') db(c: Caller): Db { return c.id ? eu : new Db(); }
      @Bean() http(c: Provider<Caller>): Http { return new Http({ token: () => c.get().id }); }
    }
    @Component() @Scope('request') class Slow { name = ''; @PostConstruct() async init() {} }
    @Component() class Tx { run<T>(work: (repo: Repo) => T) { return work(this.repo); } constructor(private repo: Repo) {} }
    @Component() class Repo { constructor(private c: Provider<Caller>) {} mine() { return this.c.get().id; } all() { return ''; } *rows() { yield this.c.get().id; } find() { return 1; } }
    @Component() class S {
      private late!: Provider<Caller>;
      private readonly deps: { c: Provider<Caller> };
      private readonly table = { a: () => this.repo.mine(), b: () => '' };
      private readonly m = memo(() => this.repo.mine());
      constructor(private cu: CurrentUser, private ctx: Provider<Ctx>, private db: Provider<Db>, private http: Http, private helper: Helper, private slow: Provider<Promise<Slow>>, private tx: Tx, private repo: Repo, private app: Context, c: Provider<Caller>, private opt?: Provider<Caller>) { this.deps = { c }; }
      @PostConstruct() init() { this.late = this.deps.c; }
      @Cacheable('a') a() { return this.cu(); } //! unkeyed-request
      @Cacheable('b') b() { return this.ctx.get().user.id; } //! unkeyed-request
      @Cacheable('c') c() { return this.db.get().q(); } //! unkeyed-request
      @Cacheable('d') d() { return this.http.get('/'); } //! unkeyed-request
      @Cacheable('e') e() { return this.helper.who(); } //! unkeyed-request
      @Cacheable('f') f() { return this.helper.none(); }
      @Cacheable('g') async g() { return (await this.slow.get()).name; } //! unkeyed-request
      @Cacheable('h') h() { return this.slow.get().then((s) => s.name); } //! unkeyed-request
      @Cacheable('i') i() { return this.tx.run((r) => r.mine()); } //! unkeyed-request
      @Cacheable('j') j() { return this.tx.run((r) => r.all()); }
      @Cacheable('k') k() { return [...this.repo.rows()]; } //! unkeyed-request
      @Cacheable('l') l() { return this.late.get().id; } //! unkeyed-request
      @Cacheable('m') mm(k: 'a' | 'b') { return this.table[k](); } //! unkeyed-request
      @Cacheable('n') n() { return this.table.b(); }
      @Cacheable('o') o() { return this.m(); } //! unkeyed-request
      @Cacheable('p') async p() { const [x] = await Promise.all([this.repo.mine(), 1]); return x; } //! unkeyed-request
      @Cacheable('q') q() { return this.opt?.get().id ?? ''; } //! unkeyed-request
      @Cacheable('r') r(id: string): Promise<string> { return this.app.runInRequest(() => { this.app.get(Caller).id = id; return this.repo.mine(); }); }
      @Cacheable('s') s() { try { return ''; } finally { this.repo.mine(); } } //! unkeyed-request
      @Cacheable('t') t() { let id; ({ id } = this.deps.c.get()); return id; } //! unkeyed-request
      @Cacheable('u') u() { while (this.repo.mine()) break; return 1; } //! unkeyed-request
      @Cacheable('v') v(n: number) { return typeof this.deps.c.get().id + n; } //! unkeyed-request
      @Cacheable('w') w(name: 'mine' | 'all') { return this.repo[name](); } //! unkeyed-request
      @Cacheable('x') x() { return this.repo.mine.call(this.repo); } //! unkeyed-request
      @Cacheable('y') y() { return Repo.prototype.mine.call(this.repo); } //! unkeyed-request
      @Cacheable('z') z(rows: { owner: string }[]) { const me = this.deps.c.get(); return rows.filter((r) => r.owner === me.id).length; } //! unkeyed-request
      @Cacheable('aa') aa() { throw new Error(this.repo.mine()); return 1; } //! unkeyed-request
      @Cacheable('ab', { condition() { return this.deps.c.get().id === ''; } }) ab() { return this.repo.mine(); } //! unkeyed-request
      @Cacheable('ac') #ac() { return this.repo.mine(); } //! unkeyed-request
      useAc() { return this.#ac(); }
      @Cacheable('ad') ad(out: string[]) { out.push(this.repo.mine()); return out; } //! unkeyed-request
      @Cacheable('ae') ae() { const m = new Map<string, Caller>(); m.set('a', this.deps.c.get()); return m; } //! unkeyed-request
      @Cacheable('af') af() { return !this.deps.c.get().id; } //! unkeyed-request
      @Cacheable('ag') ag() { const o: Record<string, string> = {}; o[this.deps.c.get().id] = ''; return o; } //! unkeyed-request
      @Cacheable('ah') ah() { return { [this.deps.c.get().id]: 1 }; } //! unkeyed-request
      @Cacheable('ai') ai() { return process.env[this.deps.c.get().id]; } //! unkeyed-request
      @Cacheable('aj') aj() { return 'abc'.includes(this.deps.c.get().id); } //! unkeyed-request
      @Cacheable('ak') ak() { return new View(this.deps.c.get()); } //! unkeyed-request
      @Cacheable('al') al() { switch ('x' as string) { case this.repo.mine(): return 1; } return 2; } //! unkeyed-request
      @Cacheable('an') an(owner: string) { return this.rowsOf(owner); }
      @Cacheable('ao') ao() { return this.rowsOf(); } //! unkeyed-request
      rowsOf(owner = this.repo.mine()) { return owner; }
      @Cacheable('am') am(who = this.repo.mine()) { return who; }
    }
    class View { constructor(readonly caller: Caller) {} }
    interface Titled { /** @Cacheable('iface') */ name(): string } //! unkeyed-request
    @Component() class Impl implements Titled { constructor(private r: Repo) {} name() { return this.r.mine(); } }
    @Component() @Cacheable('whole') class Whole { constructor(private r: Repo) {}
      name() { return this.r.mine(); } //! unkeyed-request
      other(n: number) { return n; } }`));

test('correct programs get no warning', () =>
  assertMarked(`${caller}
    @Component() @Scope('request') @Infrastructure() class Log { constructor(private c: Caller) {} info(text: string) { console.log(this.c.id, text); } }
    @Component() @Scope('request') class Counters { misses = 0; }
    @Component() class Who { constructor(private c: Provider<Caller>) {} id() { return this.c.get().id; } }
    @Component() class Audit {
      constructor(private c: Provider<Caller>) {}
      // prewire-ignore unkeyed-request
      note() { console.log(this.c.get().id); }
    }
    @Component('perCaller') class PerCaller implements KeyGenerator {
      constructor(private who: Who) {}
      generate(_bean: object, method: string, args: readonly unknown[]) { return [this.who.id(), method, ...args]; }
    }
    function byCaller(this: { who: Who }, page: number) { return [this.who.id(), page]; }
    const options = { key(this: { who: Who }) { return this.who.id(); } };
    @Component() class Orders {
      constructor(private caller: Provider<Caller>, readonly who: Who, private log: Provider<Log>, private audit: Audit, private counters: Provider<Counters>) {}
      @Cacheable('a', { key(page) { return [this.caller.get().id, page]; } }) a(page: number) { return this.who.id() + page; }
      @Cacheable('b', { key() { return this.who.id(); } }) b() { return this.caller.get().locale; }
      @Cacheable('c', { key: byCaller }) c(page: number) { return this.who.id() + page; }
      @Cacheable('d', { ...options, ttl: '1m' }) d() { return this.who.id(); }
      @Cacheable('e', { keyGenerator: 'perCaller' }) e() { return this.who.id(); }
      @Cacheable('f', { key: (): string => app.get(Caller).id }) f(): string { return this.who.id(); }
      @Cacheable('g') g(id: number) { this.log.get().info('loading'); return id; }
      @Cacheable('h') h(id: number) { this.audit.note(); return id; }
      @Cacheable('i') i(id: number) { this.counters.get().misses++; return id; }
      @Cacheable('j') j() { return () => this.who.id(); }
      @Cacheable('k') k(id: string) { { const caller = { get: () => ({ id }) }; return caller.get().id; } }
      @Cacheable('l') l(owner: string) { return owner; }
      @CachePut('l') save(owner: string) { return owner + this.who.id(); }
      mine() { return this.l(this.who.id()); }
    }
    @Component() @CacheConfig('m', { key(...args) { return [this.who.id(), ...args]; } }) class Notes {
      constructor(readonly who: Who) {}
      @Cacheable() all(page: number) { return this.who.id() + page; }
    }`));

test('a key that reads one request bean does not answer for another, and nor does a constant one', () =>
  assertMarked(`${caller}
    @Component() @Scope('request') class Tenant { id = ''; }
    @Component() class Orders {
      constructor(private caller: Provider<Caller>, private tenant: Provider<Tenant>) {}
      @Cacheable('a', { key() { return this.tenant.get().id; } }) a() { return this.tenant.get().id + this.caller.get().id; } //! unkeyed-request
      @Cacheable('b', { key: (page) => \`page:\${page}\` }) b(page: number) { return this.caller.get().id + page; } //! unkeyed-request
      @Cacheable('c', { key() { return this.caller.get().id; } }) inner() { return this.caller.get().id; }
      @Cacheable('d') outer() { return this.inner(); } //! unkeyed-request
    }`));

test('a chain of thousands of beans, and helpers whose cases multiply, are followed to the end', async () => {
  const links = Array.from(
    { length: 1500 },
    (_, n) => `function link${n}(p: Provider<Caller>): string { return link${n + 1}(p); }`,
  );
  const forks = Array.from(
    { length: 40 },
    (_, n) =>
      `function fork${n}(f: () => string): string { return fork${n + 1}(() => f()) + fork${n + 1}(() => f() + 1); }`,
  );
  const [long] = await assertMarked(`${caller}
    ${links.join('\n')} function link1500(p: Provider<Caller>) { return p.get().id; }
    ${forks.join('\n')} function fork40(f: () => string) { return f(); }
    @Component() class Orders {
      constructor(private caller: Provider<Caller>) {}
      @Cacheable('a') a() { return link0(this.caller); } //! unkeyed-request
      @Cacheable('b') b() { return fork0(() => this.caller.get().id); } //! unkeyed-request
      @Cacheable('c') c() { return fork0(() => ''); }
    }`);
  assert.is(long.notes.length, 13);
});

test.run();

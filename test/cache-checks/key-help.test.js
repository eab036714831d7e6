// The key that a warning offers is pasted into the program, which must then build quietly and keep callers apart.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildProgram, runProgram } from '../support/programs.js';
import { application } from './marked.js';

const beans = `
  @Component() @Scope('request') class Caller {
    id = '';
    @Cacheable('own') rights(area: string) { return area + this.id; }
  }
  @Component() @Scope('request') class Secret { #name = ''; set(name: string) { this.#name = name; } name() { return this.#name; } }
  @Component() @Scope('request') class Token { private text = ''; set(text: string) { this.text = text; } upper() { return this.text.toUpperCase(); } }
  @Configuration() class Derived { @Bean() @Scope('request') tenant(caller: Caller): string { return caller.id; } }
  @Component() class Table { constructor(private caller: Provider<Caller>) {} row() { return this.caller.get().id; } }
  @Component() class Orders {
    readonly #secret: Provider<Secret>;
    constructor(private caller: Provider<Caller>, secret: Provider<Secret>, protected token: Provider<Token>, private tenant: Provider<Named<string, 'tenant'>>) { this.#secret = secret; }
    @Cacheable('a') none() { return this.caller.get().id; }
    @Cacheable('b') several(page = 1, signal?: AbortSignal, ...more: string[]) { return this.caller.get().id + page + more; }
    @Cacheable('c') hidden() { return this.#secret.get().name() + this.token.get().upper(); }
    @Cacheable('d') primitive({ page }: { page: number }) { return this.tenant.get().toUpperCase() + page; }
    @Cacheable('e', { key: (user) => user.id }) keyed(user: { id: number; seen(): void }) { return this.caller.get().id + user.id; }
    @Cacheable('f', { each: true }) batch(ids: number[], suffix: string) { return new Map(ids.map((id) => [id, this.caller.get().id + suffix])); }
  }
  @Component() class Far {
    constructor(/* inject */ private table: Table) {}
    @Cacheable('g') far(page: number) { return this.table.row() + page; }
  }
  @Component() class Asking {
    constructor(private context: Context) {}
    @Cacheable('h') ask(): string { return this.context.get(Caller).id; }
  }
  class Filter { private text = ''; set(text: string) { this.text = text; } get value() { return this.text; } }
  @Component() @Scope('prototype') class Report {
    #month = '';
    private readonly filter = new Filter();
    constructor(private caller: Provider<Caller>) {}
    for(name: string) { this.#month = name; this.filter.set(name); return this; }
    @Cacheable('i') text() { return this.#month + this.filter.value + this.caller.get().id; }
  }`;

const run = `
  for (const name of ['ada', 'bob', 'ada']) {
    await app.runInRequest(() => {
      app.get(Caller).id = name; app.get(Secret).set(name); app.get(Token).set(name);
      const orders = app.get(Orders);
      const results = [app.get(Caller).rights('x'), orders.none(), orders.several(), orders.hidden(), orders.primitive({ page: 1 }),
        orders.keyed({ id: 1, seen() {} }), orders.batch([1], '').get(1), app.get(Far).far(1), app.get(Asking).ask(), app.get(Report).for(name).text()];
      console.log(results.join(' '));
    });
  }`;

/** Follows the first help of each warning, from the last to the first. */
function applyHelp(text, diagnostics) {
  const byPlace = new Map(diagnostics.map((each) => [each.span.start, each]));
  let injection = '';
  for (const { span, help } of [...byPlace.values()].reverse()) {
    const [, injected, key] = /^(?:inject (.*), and )?put it into the key: \{ (.*) \}$/.exec(help[0]) ?? [];
    assert.ok(key, help[0]);
    const [, name, options = ''] = /\(('\w+')(?:, \{ (.*) \})?\)/.exec(text.slice(span.start, span.end));
    const kept = options.startsWith('key') ? '' : options;
    text = `${text.slice(0, span.start)}@Cacheable(${name}, { ${key}, ${kept} })${text.slice(span.end)}`;
    if (injected) injection = `private ${injected},`;
  }
  return text.replace('/* inject */', injection);
}

for (const experimentalDecorators of [false, true]) {
  test(`each key works, ${experimentalDecorators ? 'with legacy' : 'with standard'} decorators`, async () => {
    const options = { compilerOptions: { experimentalDecorators } };
    const text = application(beans) + run;
    const { diagnostics, report } = await buildProgram({ 'main.ts': text }, options);
    assert.is(new Set(diagnostics.map(({ span }) => span.start)).size, 10, report);
    if (process.env.SHOW) console.log(report);
    const mended = await runProgram({ 'main.ts': applyHelp(text, diagnostics) }, options);
    assert.is(mended.report, '');
    const lineOf = (name) => `x@ @ @1 @^ ^1 @1 @ @1 @ @@@\n`.replaceAll('@', name).replaceAll('^', name.toUpperCase());
    assert.is(mended.printed, ['ada', 'bob', 'ada'].map(lineOf).join(''));
  });
}

test.run();

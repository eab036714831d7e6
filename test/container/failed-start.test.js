import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from '../support/programs.js';
import { seeded } from '../support/seeds.js';

const timing = fc.constantFrom('sync', 'async');
const bean = fc.record({
  origin: fc.constantFrom('component', 'factory', 'async factory', 'product'),
  init: fc.option(timing, { freq: 3 }),
  close: fc.option(timing, { freq: 8 }),
  style: fc.constantFrom('decorators', 'options', 'dispose'),
  closeThrows: fc.nat(5).map((value) => value === 5),
  lazy: fc.nat(3).map((value) => value === 3),
  position: fc.nat(99),
  needs: fc.array(fc.record({ pick: fc.nat(99), how: fc.constantFrom('parameter', 'field', 'dependsOn', 'fetch') }), {
    maxLength: 3,
  }),
});
const programs = fc.record({
  beans: fc.array(bean, { minLength: 2, maxLength: 8, size: 'max' }),
  hooks: fc.option(timing, { freq: 3 }),
});

const method = (kind, name, body) =>
  kind === 'async' ? `async ${name}: Promise<void> { await pause(); ${body} }` : `${name}: void { ${body} }`;

/** The classes and the `@Bean` method of one bean. It needs only beans of a lower index. */
function beanSource({ origin, init, close, style, closeThrows, lazy, needs: drafts }, index) {
  const [name, type] = [`bean${index}`, `Bean${index}`];
  const needs = index === 0 ? [] : drafts.map(({ pick, how }) => ({ how, type: `Bean${pick % index}` }));
  // A fetch is awaited by an async init, since what it fetches may start asynchronously.
  const typesBy = (how) => needs.filter((need) => need.how === how).map((need) => need.type);
  const fetched = init === 'async' ? typesBy('fetch') : [];
  const parameters = typesBy('parameter').map((each, at) => `p${at}: ${each}`);
  const marks = `${lazy ? '@p.Lazy()' : ''} ${typesBy('dependsOn')
    .map((each) => `@p.DependsOn('${each.toLowerCase()}')`)
    .slice(0, 1)}`;
  const byOptions = style === 'options' && origin.endsWith('factory');
  const byDispose = style === 'dispose' && close === 'async';
  const opened = `events.push('open ${name}');`;
  const starting = `${fetched.map((_, at) => `await this.lazy${at}.get();`).join(' ')} step('${name}'); ${opened}`;
  const closing = `events.push('close ${name}'); ${closeThrows ? `throw new Error('stuck ${name}');` : ''}`;

  const members = [
    `constructor(${origin === 'component' ? parameters : ''}) { step('${name}'); ${init ? '' : opened} }`,
    ...typesBy('field').map((each, at) => `@p.Autowired() field${at}!: ${each};`),
    ...fetched.map((each, at) => `@p.Autowired() lazy${at}!: p.Lazy<Promise<${each}>>;`),
    init && `${byOptions ? '' : '@p.PostConstruct()'} ${method(init, 'init()', starting)}`,
    close && byDispose && method(close, '[Symbol.asyncDispose]()', closing),
    close && !byDispose && `${byOptions ? '' : '@p.PreDestroy()'} ${method(close, 'close()', closing)}`,
  ];
  const own = `class ${type} implements Watched {\n  ${members.filter(Boolean).join('\n  ')}\n}`;
  if (origin === 'component') return { classes: `@p.Component() ${marks} ${own}`, imported: type };
  if (origin === 'product') {
    const factory = `@p.Component('${name}') ${marks} class ${type}Factory implements p.FactoryBean<${type}> {
      constructor(${parameters}) { step('&${name}'); }
      getObject(): ${type} { return new ${type}(); }
    }`;
    return { classes: `${own}\n${factory}`, imported: `${type}Factory` };
  }
  const options = byOptions
    ? { initMethod: init ? 'init' : undefined, destroyMethod: close ? 'close' : undefined }
    : {};
  const head = `@p.Bean(${JSON.stringify(options)}) ${marks} ${origin === 'factory' ? '' : 'async'} ${name}`;
  return { classes: own, factory: `${head}(${parameters}) { return new ${type}(); }` };
}

/** A program that starts once for each of its steps, failing that step, and last of all without a failure. */
function sourceOf({ beans, hooks }, parallel) {
  const parts = beans
    .map((each, index) => ({ ...beanSource(each, index), position: each.position }))
    .toSorted((a, b) => a.position - b.position);
  const hook = (when) => method(hooks, `postProcess${when}Initialization(_: Watched, name: string)`, 'step(name);');
  const watcher = `@p.Component() class Watcher implements p.BeanPostProcessor<Watched> { ${hook('Before')} ${hook('After')} }`;
  const imported = [...parts.map((part) => part.imported), hooks && 'Watcher'].filter(Boolean);
  return `
    import * as p from 'prewire';
    interface Watched {}
    let events: string[] = [];
    let stepsLeft = 0;
    let failed: string | undefined;
    /** Of uneven length, so that steps which run together overtake one another. */
async function pause(): Promise<void> {
  for (let turns = 1 + ((events.length * 7) % 12); turns > 0; turns--) await null;
}
function step(name: string): void {
      if (stepsLeft-- !== 0) return;
      failed = name;
      throw new Error('planted fault');
    }
    ${parts.map((part) => part.classes).join('\n')}
    ${hooks ? watcher : ''}
    @p.Configuration() @p.Import(${imported}) class App {
      ${parts.flatMap((part) => part.factory ?? []).join('\n')}
    }
    const messagesOf = (error: any): string[] =>
      error ? [error.message, ...[error.cause, ...(error.errors ?? [])].flatMap(messagesOf)] : [];

    for (let at = 0; at === 0 || failed; at++) {
      [events, stepsLeft, failed] = [[], at, undefined];
      const error = await p.createContext(App${parallel ? ', { parallel: true }' : ''}).then((app) => app.close()).catch((error) => error);
  // Whatever had been left under way would show now.
  events.push('end');
  await new Promise((resolve) => setImmediate(resolve));
      console.log(JSON.stringify({ events, failed, messages: messagesOf(error) }));
    }`;
}

async function assertFailedStarts(parallel) {
  let starts = 0;
  const property = fc.asyncProperty(programs, async (program) => {
    const { report, status, stdout, stderr } = await runProgram({ 'main.ts': sourceOf(program, parallel) });
    assert.is(status, 0, report + stderr);
    const beanOf = (name) => program.beans[name.slice('bean'.length)];

    for (const line of stdout.trim().split('\n')) {
      const { events, failed, messages } = JSON.parse(line);
      const namesOf = (verb) => events.filter((event) => event.startsWith(verb)).map((event) => event.split(' ')[1]);
      const closable = namesOf('open').filter((name) => beanOf(name).close);
      // Beans that start together may finish in one turn, and be noted as open in another order than the context has.
      const inOrder = (names) => (parallel ? names.toSorted() : names);
      assert.equal(inOrder(namesOf('close')), inOrder(closable.toReversed()), line);
      for (const [position, name] of namesOf('close').entries()) {
        const index = Number(name.slice('bean'.length));
        const held = beanOf(name).needs.flatMap(({ pick, how }) =>
          index > 0 && how === 'field' ? `bean${pick % index}` : [],
        );
        assert.not(
          namesOf('close')
            .slice(0, position)
            .some((earlier) => held.includes(earlier)),
          line,
        );
      }
      assert.is(events.at(-1), 'end', line);
      assert.is(new Set(namesOf('open')).size, namesOf('open').length, line);
      if (failed) assert.match(messages[0] ?? '', new RegExp(`'${failed}'.*planted fault`), line);
      for (const name of closable.filter((each) => beanOf(each).closeThrows)) {
        assert.ok(messages.includes(`stuck ${name}`), line);
      }
      starts++;
    }
  });
  await fc.assert(property, seeded(30));

  console.log({ starts });
  assert.ok(starts > 200);
}

test('whichever step of a start fails, all that was opened is closed exactly once, in reverse', () =>
  assertFailedStarts(false));

test('in a parallel start, what is under way is awaited and closed too, each bean before those that it holds', () =>
  assertFailedStarts(true));

test.run();

// What a plan costs, and how it starts, where there are many of something. Counts and orders are asserted, never times.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runProgram } from '../support/programs.js';

const range = (count) => [...Array(count).keys()];

async function run(classes, names, ending) {
  const text = `import * as p from 'prewire';
${classes.join('\n')}
@p.Configuration() @p.Import(${names.join(', ')}) class App {}
${ending}`;
  const result = await runProgram({ 'main.ts': text }, { typeCheck: false });
  assert.is(result.report + result.stderr, '');
  return result;
}

test('under parallel, a start takes as many rounds as its longest chain has beans', async () => {
  // 20 beans that need nothing, and a chain of three. Each waits for the next round, and the program counts the rounds.
  const waits = '@p.PostConstruct() open() { return new Promise<void>((resolve) => waiting.push(resolve)); }';
  const { stdout } = await run(
    [
      'const waiting: (() => void)[] = [];',
      ...range(20).map((index) => `@p.Component() class Free${index} { ${waits} }`),
      ...range(3).map(
        (index) =>
          `@p.Component() class Link${index} { constructor(${index ? `before: Link${index - 1}` : ''}) {} ${waits} }`,
      ),
    ],
    [...range(3).map((index) => `Link${2 - index}`), ...range(20).map((index) => `Free${index}`)],
    `let isStarted = false;
const rounds: number[] = [];
void p.createContext(App, { parallel: true }).then(() => (isStarted = true));
for (;;) {
  await new Promise((resolve) => setImmediate(resolve));
  if (isStarted) break;
  rounds.push(waiting.length);
  for (const resolve of waiting.splice(0)) resolve();
}
console.log(rounds.join());`,
  );
  assert.is(stdout, '21,1,1\n');
});

test('40 settings that each switch a bean on are one plan', async () => {
  const { compilation, stdout } = await run(
    [
      'interface Feature {}',
      ...range(40).map(
        (index) => `@p.Component() @p.ConditionalOnSetting('on.f${index}') class F${index} implements Feature {}`,
      ),
      '@p.Component() @p.ConditionalOnMissingBean() class None implements Feature {}',
      '@p.Component() class Menu { constructor(readonly all: Feature[], readonly seventh?: F7) {} }',
    ],
    [...range(40).map((index) => `F${index}`), 'None', 'Menu'],
    `for (const on of [{ f7: true, f31: true, f2: false }, {}])
  console.log((await p.createContext(App, { env: {}, properties: { on } })).get(Menu));`,
  );
  assert.is(compilation.plans.length, 1);
  assert.is(stdout, 'Menu { all: [ F7 {}, F31 {} ], seventh: F7 {} }\nMenu { all: [ None {} ], seventh: undefined }\n');
});

test('300 profiles cost as many plans as @Profile tells apart', async () => {
  const profiles = range(300).map((index) => `'p${index}'`);
  const { compilation, folder, stdout } = await run(
    range(600).map((index) => `@p.Component() ${index < 2 ? `@p.Profile('p${index}')` : ''} class B${index} {}`),
    range(600).map((index) => `B${index}`),
    `let found = 0;
for (const profile of [${profiles}] as const) if ((await p.createContext(App, { profile })).get<B1 | undefined>()) found++;
console.log(found);`,
  );
  assert.is(stdout, '1\n');
  assert.equal(
    compilation.plans.map((plan) => plan.profiles.length),
    [1, 1, 298],
  );
  assert.ok(compilation.edit(`${folder}/main.ts`).code.length < 300_000);
});

test.run();

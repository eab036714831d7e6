import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { buildProgram, runProgram } from '../support/programs.js';

const length = 10_000;
const [last, perFile] = [length - 1, 100];

/** Bean0 needs Bean1, and so on. `head` decorates Bean0, `marks` each of the others, and `tail` is the last one's body. */
function chain({ head = '', heritage = '', marks = '', tail = '', main = '' }) {
  const files = {};
  for (let first = 0; first < length; first += perFile) {
    const next = (first + perFile) % length;
    const classes = Array.from({ length: perFile }, (_, offset) => first + offset).map((index) => {
      const body = index === last ? tail : `constructor(readonly next: Bean${index + 1}) {}`;
      return `@p.Component() ${index ? marks : head} export class Bean${index} ${index ? '' : heritage} { ${body} }`;
    });
    const imports = `import * as p from 'prewire';\nimport type { Bean${next} } from './${next}.js';`;
    files[`beans/${first}.ts`] = `${imports}\n${classes.join('\n')}`;
  }
  files['main.ts'] = `
    import * as p from 'prewire';
    import { Bean0 } from './beans/0.js';
    @p.Configuration() @p.ComponentScan('./beans') @p.EnableCaching() class App {}
    const app = await p.createContext(App);
    ${main}`;
  return files;
}

const options = { typeCheck: false };
const counting = `
  let count = 0;
  for (let bean: any = app.get(Bean0); bean; bean = bean.next) count++;
  console.log(count);
  await app.close();`;

test('a chain of 10,000 beans starts', async () => {
  const { report, printed } = await runProgram(chain({ main: counting }), options);
  assert.is(report + printed, '10000\n');
});

test('a chain of 10,000 lazy beans is created on first use', async () => {
  const { report, printed } = await runProgram(
    chain({ head: '@p.Lazy()', marks: '@p.Lazy()', main: counting }),
    options,
  );
  assert.is((report + printed).slice(0, 500), '10000\n');
});

test('a cycle of 10,000 beans gets one error, of a readable length', async () => {
  const { diagnostics, report } = await buildProgram(chain({ tail: 'constructor(first: Bean0) {}' }), options);
  assert.is(diagnostics.map(({ name }) => name).join(), 'dependency-cycle');
  assert.ok(report.split('\n').length < 100);
});

test('an early bean at the end of such a chain gets one error, of a readable length', async () => {
  const files = chain({
    head: '@p.PriorityOrdered()',
    heritage: 'implements p.BeanPostProcessor<Date>',
    tail: "@p.Cacheable('last') find(): number { return 1; }",
  });
  const { diagnostics, report } = await buildProgram(files, options);
  assert.is(diagnostics.map(({ name }) => name).join(), 'early-bean');
  assert.ok(report.split('\n').length < 100);
});

test.run();

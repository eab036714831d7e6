import fs from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, globals, packageFiles } from '../library/workspace.js';
import { listFiles } from '../support/files.js';
import { application, earlyFilter, pluginsFromManual, tsconfig, tspcProject } from './project.js';

const finished = /Found \d+ errors?\. Watching for file changes\./;

/** Each switch changes one file, and most change what is generated or reported for another. */
function filesOf({ parameter, extra, tag, baseCached, primary, filter, comment, lazy, key }) {
  const bean = (text) =>
    `import { Cacheable, Component, Lazy, Primary } from 'prewire';\nimport type { Store } from '../store.js';\n${text}\n`;
  return {
    ...application,
    'src/key.ts': `export type Key = ${key ? 'Date' : 'string'};\n`,
    'src/store.ts': `export interface Store {\n  ${tag ? `/** @Cacheable('store') */` : ''}\n  load(name: string): string;\n}\n`,
    'src/base.ts': `import { Cacheable } from 'prewire';
import type { Key } from './key.js';
export abstract class Base {
  ${baseCached ? `@Cacheable('base')` : ''} size(key: Key): number { return String(key).length; }
}
`,
    'src/beans/child.ts': bean(`import { Base } from '../base.js';
@Component() ${lazy ? '@Lazy()' : ''} export class Child extends Base {
  constructor(${parameter ? 'readonly store: Store' : ''}) { super(); }
  twice(): number { ${comment ? '\n// longer\n' : ''} return this.size(null!) * 2; }
}`),
    'src/beans/extra.ts':
      extra &&
      bean(
        `@Component() ${primary ? '@Primary()' : ''} export class Extra implements Store { load(): string { return 'x'; } }`,
      ),
    'src/beans/filter.ts': filter && earlyFilter,
  };
}

/** Every switch once, in a seeded order, and then some more. A state with errors is left again at the next step but one. */
function statesOf(seed, more) {
  const names = ['parameter', 'extra', 'tag', 'baseCached', 'primary', 'filter', 'comment', 'lazy', 'key'];
  const order = fc.shuffledSubarray(names, { minLength: names.length });
  const [[all, rest]] = fc.sample(fc.tuple(order, order), { seed, numRuns: 1 });
  const states = [{}];
  const flip = (name) => states.push({ ...states.at(-1), [name]: !states.at(-1)[name] });
  const fault = (state) => (state.filter ? 'filter' : state.extra && !state.primary ? 'extra' : undefined);
  for (const name of [...all, ...rest.slice(0, more)]) {
    const before = fault(states.at(-1));
    flip(name);
    if (before) while (fault(states.at(-1))) flip(fault(states.at(-1)));
  }
  return states;
}

/** Returns whether any file changed. */
function apply(at, files) {
  let changed = false;
  for (const [name, text] of Object.entries(files)) {
    const old = fs.existsSync(at(name)) ? fs.readFileSync(at(name), 'utf8') : undefined;
    if (old === (text || undefined)) continue;
    changed = true;
    if (text) fs.writeFileSync(at(name), text);
    else fs.rmSync(at(name));
  }
  return changed;
}

async function compareWithCold(states, options, typescript, startBuilding) {
  const start = { ...application, 'tsconfig.json': tsconfig({ sourceMap: true, ...options }) };
  const project = await tspcProject(start, { typescript });
  const cold = createWorkspace({ ...start, 'package.json': project.read('package.json') });
  apply(project.path, filesOf({}));
  const builder = startBuilding(project);
  let failures = 0;
  try {
    for (const [index, state] of states.entries()) {
      const what = `step ${index}, ${JSON.stringify(state)}`;
      if (!apply(project.path, filesOf(state)) && index > 0) continue;
      apply(cold.at, filesOf(state));
      fs.rmSync(cold.at('dist'), { recursive: true, force: true });
      const expected = cold.tryBuild('.').diagnostics.map(({ span, code }) => `${span.line},${span.column} ${code}`);
      if (expected.length > 0) failures++;
      await builder.next((output) => {
        const reported = [...output.matchAll(/\((\d+,\d+)\): error TS(\d+)/g)].map(
          ([, place, code]) => `${place} ${code}`,
        );
        assert.equal(reported.toSorted(), expected.toSorted(), `${what}\n${output}`);
        for (const file of expected.length > 0 ? [] : listFiles(cold.at('dist'))) {
          if (!file.endsWith('.tsbuildinfo'))
            assert.is(project.read(`dist/${file}`), cold.read(`dist/${file}`), `${file} at ${what}`);
        }
      });
    }
  } finally {
    await builder.stop?.();
  }
  assert.ok(failures > 0 && failures < states.length / 2);
}

test('after random edits, --watch has written and reported what a cold build does', () =>
  compareWithCold(statesOf(11, 6), { declaration: true }, 'typescript6', (project) => {
    const watch = project.start('tspc', ['--watch', '--preserveWatchOutput']);
    // One change on disk can start two builds, so a report may still belong to the step before.
    async function next(check, failure) {
      const output = await watch.waitFor(finished).catch((silence) => Promise.reject(failure ?? silence));
      try {
        check(output);
      } catch (error) {
        await next(check, error);
      }
    }
    return { next, stop: () => watch.stop() };
  }));

test('after random edits, --incremental has written and reported what a cold build does', () =>
  compareWithCold(statesOf(12, 0), { incremental: true }, 'typescript6', (project) => ({
    next: async (check) => check((await project.tspc()).output),
  })));

test('--incremental writes only what changed', async () => {
  const project = await tspcProject(
    { ...application, 'tsconfig.json': tsconfig({ incremental: true, declaration: true }) },
    { typescript: 'typescript5' },
  );
  const written = async () =>
    [...(await project.build('--listEmittedFiles')).matchAll(/dist\/(.*\.js)$/gm)].map(([, file]) => file).toSorted();
  await written();
  assert.equal(await written(), []);
  project.write({
    'src/beans/disk.ts': application['src/beans/disk.ts'].replace('@Component()', `@Component('drive')`),
  });
  const files = await written();
  assert.ok(
    files.includes('main.js') && files.includes('beans/disk.js') && !files.includes('beans/users.js'),
    String(files),
  );
});

test('--watch follows a scanned folder that "include" leaves out', async () => {
  const config = tsconfig({}, { include: ['src/main.ts', 'src/globals.d.ts'] });
  const project = await tspcProject({ ...application, 'tsconfig.json': config }, { typescript: 'typescript5' });
  const watch = project.start('tspc', ['--watch', '--preserveWatchOutput']);
  try {
    assert.match(await watch.waitFor(finished), 'Found 0 errors');
    project.write({ 'src/beans/filter.ts': earlyFilter });
    await watch.waitFor('early-bean');
    project.remove('src/beans/filter.ts');
    await watch.waitFor('Found 0 errors');
    project.write({ 'src/beans/disk.ts': application['src/beans/disk.ts'].replace('loads = 0', 'loads = 4') });
    await watch.waitFor(finished);
    assert.is(await project.output(), 'Ada5 Ada5\n');
  } finally {
    await watch.stop();
  }
});

test("-b builds an application again when only a decorator of its library's changes", async () => {
  const counter = (decorator) => `import { Cacheable, Component, Scope } from 'prewire';
@Component() export class Counter {
  loads = 0;
  ${decorator} count(): number { return ++this.loads; }
}
`;
  const library = (caching) => `import { ComponentScan, Configuration, EnableCaching } from 'prewire';
export { Counter } from './beans/counter.js';
@Configuration() @ComponentScan('./beans') ${caching} export class Config {}
`;
  const main = `import { createContext } from 'prewire';
import { Config, Counter } from 'counting';
const counter = (await createContext(Config)).get(Counter);
console.log(counter.count(), counter.count());
`;
  const plugins = pluginsFromManual('tspc');
  const project = await tspcProject({
    ...packageFiles(
      'counting',
      { 'index.ts': library('@EnableCaching()'), 'beans/counter.ts': counter('') },
      { options: { plugins, composite: true } },
    ),
    ...packageFiles(
      'app',
      { 'main.ts': main, 'globals.d.ts': globals },
      { options: { plugins }, references: ['counting'] },
    ),
  });
  fs.symlinkSync(project.path('counting'), project.path('node_modules/counting'));
  await project.build('-b', 'app');
  assert.is(await project.output('app/dist/main.js'), '1 2\n');

  project.write({ 'counting/src/beans/counter.ts': counter(`@Cacheable('counts')`) });
  await project.build('-b', 'app');
  assert.is(await project.output('app/dist/main.js'), '1 1\n');
  assert.is((await project.build('-b', 'app', '--verbose')).match(/is up to date/g)?.length, 2);

  project.write({ 'counting/src/index.ts': library('') });
  for (const run of ['first', 'second']) {
    const { status, output } = await project.tspc('-b', 'app');
    assert.is.not(status, 0, run);
    assert.match(output, /missing-processor.*counting\/src\/beans\/counter\.ts:4/);
  }
});

test.run();

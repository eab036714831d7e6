// Random import graphs, cycles included, against a walk of the source's imports that shares nothing with the compiler.
import path from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root } from '../support/files.js';
import { buildFolder, runProgram } from '../support/programs.js';
import { seeded } from '../support/seeds.js';

const names = ['a', 'b', 'c', 'd', 'e'];
const importsOf = (targets, maxLength) =>
  fc.uniqueArray(
    fc.record({ to: fc.constantFrom(...targets), use: fc.constantFrom('bare', 'value', 'erased', 'type') }),
    { selector: ({ to }) => to, maxLength },
  );
const beanFile = fc.record({
  imports: importsOf([...names, ...names, 'main', 'boot'], 2),
  profile: fc.constantFrom(undefined, undefined, 'dev', 'prod'),
  awaits: fc.constantFrom(false, false, false, false, false, true),
});
const programs = fc.record({
  files: fc.record(Object.fromEntries(names.map((name) => [name, beanFile]))),
  main: importsOf(names, 3),
  boot: importsOf(names, 2),
  awaited: fc.boolean(),
  bundle: fc.boolean(),
});

/** Each file as its imports and the rest of its text. What would load a profile's file in any case is left out. */
function filesOf({ files, main, boot, awaited }) {
  const allowed = (from, imports) =>
    imports.filter(({ to, use }) => to !== from && (use === 'type' || !files[to]?.profile));
  const bean = ([name, { imports, profile, awaits }]) => [
    name,
    {
      imports: allowed(name, imports),
      text: `${awaits ? 'await 0;' : ''} @Component() ${profile ? `@Profile('${profile}')` : ''} export class Bean_${name} {}`,
    },
  ];
  return {
    ...Object.fromEntries(Object.entries(files).map(bean)),
    boot: {
      imports: allowed('boot', boot),
      text: `@Configuration() @ComponentScan('./[a-e].ts') export class Bean_boot {}
        export const boot = () => createContext(Bean_boot, { profile: process.env.PROD ? 'prod' : 'dev' });`,
    },
    main: {
      imports: [...allowed('main', main), { to: 'boot', use: 'start' }],
      text: `export class Bean_main {}
        ${awaited ? 'await' : 'void'} boot().then(() => console.log('started'));`,
    },
  };
}

function sourceOf(name, { imports, text }) {
  const line = ({ to, use }) =>
    use === 'bare'
      ? `import './${to}.js';`
      : `import { ${use === 'start' ? 'boot' : `Bean_${to}`} } from './${to}.js';`;
  const uses = { value: (to) => `() => Bean_${to}`, type: (to) => `(_: Bean_${to}) => {}` };
  const erased = (to) => (to === 'main' ? uses.value(to) : `(context: Context) => context.get(Bean_${to})`);
  return `import { Component, ComponentScan, Configuration, createContext, Profile, type Context } from 'prewire';
    ${imports.map(line).join('\n')}
    console.log('${name}');
    export const uses = [${imports.flatMap(({ to, use }) => ({ ...uses, erased })[use]?.(to) ?? [])}];
    ${text}`;
}

/** The order in which ES modules run, without any `await`. */
function orderOf(files, name, seen = new Set()) {
  if (seen.has(name)) return [];
  seen.add(name);
  return [...files[name].imports.flatMap(({ to, use }) => (use === 'type' ? [] : orderOf(files, to, seen))), name];
}

test('a program starts, in the order of its source, and without the files of the other profile', async () => {
  const property = fc.asyncProperty(programs, async (program) => {
    const files = filesOf(program);
    const sources = Object.entries(files).map(([name, file]) => [`${name}.ts`, sourceOf(name, file)]);
    const options = { bundle: program.bundle, typeCheck: false };
    const { printed, report } = await runProgram(Object.fromEntries(sources), options);
    const lines = printed?.trim().split('\n') ?? [];
    assert.is(lines.pop(), 'started', `${report}${printed}`);
    for (const name of names) {
      const isActive = program.files[name].profile !== 'prod';
      const isReported = report.includes(`the file of Bean_${name} is loaded in every profile`);
      assert.is(lines.includes(name), isActive || isReported, `${name}\n${report}${printed}`);
    }

    // Only a file that leads back to an awaiting main has to be loaded ahead of its time.
    const written = orderOf(files, 'main');
    const isTied = (name) => !written.includes(name) && orderOf(files, name).includes('main');
    if (names.some((name) => program.files[name].awaits || (program.awaited && isTied(name)))) return;
    assert.equal(lines.slice(0, written.length), written);
  });
  await fc.assert(property, seeded(30));
});

test('a plan imports statically wherever no program could tell', async () => {
  const deferredIn = async (fixture) => {
    const folder = path.join(root, 'test/fixtures/loading', fixture);
    const { code } = (await buildFolder(folder)).compilation.edit(path.join(folder, 'main.ts'));
    return [...code.matchAll(/await import\(.*"(.+)"\)/g)].map(([, specifier]) => specifier);
  };
  assert.equal(await deferredIn('usual-program-imports-statically'), []);
  assert.equal(await deferredIn('only-files-that-act-are-deferred'), ['./beans/db.js']);
});

test.run();

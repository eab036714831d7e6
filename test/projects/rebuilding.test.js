import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import { writeFiles } from '../support/files.js';
import { compilerOptions, findings, observe, withProject, writeProject } from './support.js';

const file = (body) => `import * as p from 'prewire';\n${body}\n`;

/** Each file's versions. `null` deletes it. What one says is felt in others: in their types, constants, tags or bodies. */
const versions = {
  'src/main.ts': ["'./beans'", "'./beans', './more'", "'./beans/*.ts'"].map((scan) =>
    file(`import { make } from './make.js';
import { Desk } from './beans/desk.js';
@p.Configuration() @p.ComponentScan(${scan}) @p.EnableCaching()
export class App {
  @p.Bean() dates() { return make(); }
}
const app = await p.createContext(App);
export const label: string = app.get(Desk).label();`),
  ),
  'src/make.ts': ['new Slow()', 'new Quick()', '/* the same */ new Slow()'].map(
    (made) =>
      `import { Quick, Slow, type Dates } from './dates.js';\nexport function make(): Dates { return ${made}; }\n`,
  ),
  'src/dates.ts': ["/** @Cacheable('dates') */", '', "/** @Cacheable('days') */"].map((tag) =>
    file(`export interface Dates {\n  ${tag}\n  today(zone: string): string;\n}
export class Slow implements Dates { today(zone: string) { return zone; } }
export class Quick implements Dates { today(zone: string) { return zone; } }`),
  ),
  'src/names.ts': ["'store'", "'renamed'", "String('store')"].map((name) => `export const name = ${name};\n`),
  'src/key.ts': ['string', 'Date', '{ id: number }', '() => void'].map((type) => `export type Key = ${type};\n`),
  'src/global.d.ts': ['interface Limit { max: number }', 'interface Limit { max: string }'],
  'src/base.ts': [
    "describe() { return 'base'; }",
    "describe() { const text = 'base';\n\n return text; }",
    'describe() { return 1; }',
    "describe() { return 'base'; } @p.Cacheable('base') inherited(): number { return 1; }",
    "describe() { return 'base' + ; }",
  ].map((members) => file(`export abstract class Base { ${members} }`)),
  'src/beans/store.ts': [
    'return 1;',
    'const one = 1;\n    return one;',
    'return this.count(key);',
    "return 'wrong';",
  ].map((body) =>
    file(`import type { Key } from '../key.js';
import { name } from '../names.js';
@p.Component(name)
export class Store {
  count(key: Key): number { ${body} }
  @p.Cacheable('counts') cached(key: Key): number { return this.count(key); }
}`),
  ),
  'src/beans/desk.ts': [
    ['', ''],
    [', clock: Clock', ''],
    ['', 'this.total();'],
    [", named: p.Named<Store, 'store'>", ''],
  ].map(([parameter, statement]) =>
    file(`import { Base } from '../base.js';
import type { Clock } from '../clock.js';
import { Store } from './store.js';
@p.Component()
export class Desk extends Base {
  constructor(readonly store: Store${parameter}) { super(); ${statement} }
  label() { return this.describe(); }
  @p.Cacheable('totals') total(): number { return ({} as Limit).max; }
}`),
  ),
  'src/clock.ts': ['export interface Clock { now(): number }\n', null],
  'src/beans/wall.ts': [
    null,
    ...['@p.Component()', ''].map((mark) =>
      file(
        `import type { Clock } from '../clock.js';\n${mark} export class Wall implements Clock { now() { return 0; } }`,
      ),
    ),
  ],
  'src/more/watch.ts': ['now() { return 1; }', 'now() { return 1'].map((method) =>
    file(`import type { Clock } from '../clock.js';
// prewire-ignore unused-annotation
@p.Component() export class Watch implements Clock { ${method} }`),
  ),
};

function apply(folder, name, index) {
  const text = versions[name][index % versions[name].length];
  if (text === null) fs.rmSync(path.join(folder, name), { force: true });
  else writeFiles(folder, { [name]: text });
}

function application(major, selection) {
  const folder = writeProject({ 'tsconfig.json': { compilerOptions, ...selection } }, major);
  for (const name of Object.keys(versions)) apply(folder, name, 0);
  return folder;
}

function rebuild(project, folder) {
  project.refresh();
  const build = project.build();
  assert.deepEqual(
    observe(build),
    withProject(folder, (cold) => observe(cold.build())),
  );
  return build;
}

const selections = { included: { include: ['src'] }, scanned: { files: ['src/main.ts', 'src/global.d.ts'] } };
const edits = Number(process.env.EDITS ?? 20);

for (const major of [6, 7]) {
  for (const [how, selection] of Object.entries(selections)) {
    const on = (title, body) => test(`${title}, with ${how} files on TypeScript ${major}`, body);

    on('a constructor gains a parameter, and a scanned file appears and goes', () => {
      const folder = application(major, selection);
      withProject(folder, (project) => {
        const start = (build) => build.compilation.edit(`${folder}/src/main.ts`).code;
        assert.deepEqual(findings(project.build(), folder), []);
        const first = start(project.build());
        const missing = ['missing-bean src/beans/desk.ts:7:38'];
        apply(folder, 'src/beans/desk.ts', 1);
        assert.deepEqual(findings(rebuild(project, folder), folder), missing);
        apply(folder, 'src/beans/wall.ts', 1);
        assert.match(start(rebuild(project, folder)), /Wall/);
        apply(folder, 'src/beans/wall.ts', 0);
        assert.deepEqual(findings(rebuild(project, folder), folder), missing);
        apply(folder, 'src/beans/desk.ts', 0);
        assert.equal(start(rebuild(project, folder)), first);
      });
    });

    on('after random edits the result is that of a cold build', () => {
      const edit = fc.record({
        name: fc.constantFrom(...Object.keys(versions)),
        index: fc.integer({ min: 1, max: 59 }),
        undo: fc.nat(3),
      });
      const seed = Number(process.env.SEED ?? 11) + major + how.length * 10;
      const folder = application(major, selection);
      const seen = new Set();
      withProject(folder, (project) => {
        observe(project.build());
        let changed = [];
        for (const { name, index, undo } of fc.sample(fc.noBias(edit), { seed, numRuns: edits })) {
          // Going back often keeps the program from being broken all the time.
          const undone = undo === 0 ? changed : [];
          for (const earlier of undone) apply(folder, earlier, 0);
          if (undone.length === 0) apply(folder, name, index);
          changed = undone.length === 0 ? [...changed, name] : [];
          seen.add(findings(rebuild(project, folder), folder).length > 0);
        }
      });
      assert.equal(seen.size, 2, 'some builds pass and some fail');
    });
  }

  test(`a scanned file outside the program is noticed when it gains a decorator, on TypeScript ${major}`, () => {
    const folder = application(major, selections.scanned);
    apply(folder, 'src/beans/wall.ts', 2);
    withProject(folder, (project) => {
      project.build();
      apply(folder, 'src/beans/wall.ts', 1);
      assert.ok(rebuild(project, folder).files.has(`${folder}/src/beans/wall.ts`));
    });
  });

  test(`every version of every file is followed, there and back, on TypeScript ${major}`, () => {
    const folder = application(major, selections.included);
    withProject(folder, (project) => {
      const first = observe(project.build());
      for (const [name, { length }] of Object.entries(versions)) {
        for (let index = 1; index < length; index++) {
          apply(folder, name, index);
          rebuild(project, folder);
          apply(folder, name, 0);
          assert.ok(project.refresh());
          assert.deepEqual(observe(project.build()), first);
        }
      }
    });
  });

  test(`places in an edited file move with it, wherever they were read, on TypeScript ${major}`, () => {
    const shared = (body) => `import { Plain } from './plain.js';
export function above(): void { ${body} }
export const imports = [Plain] as const;
export const scans = ['./absent'] as const;
export const options = { initMethod: 'absent' } as const;
export const dynamic = String('name');`;
    const main = (marks, members) =>
      file(`import * as shared from './shared.js';
@p.Configuration() @p.EnableCaching() ${marks} export class App { ${members} }
await p.createContext(App);`);
    for (const [marks, members] of [
      ['@p.Import(...shared.imports)', ''],
      ['@p.ComponentScan(...shared.scans)', ''],
      ['', '@p.Bean(shared.options) made(): App { return this; }'],
      ['', '@p.Bean(shared.dynamic) made(): Date { return new Date(); }'],
    ]) {
      const folder = writeProject(
        {
          'src/main.ts': main(marks, members),
          'src/shared.ts': shared(''),
          'src/plain.ts': 'export interface Other { a: 1 }\nexport abstract class Plain {}',
        },
        major,
      );
      withProject(folder, (project) => {
        assert.notDeepEqual(project.build().diagnostics, [], marks + members);
        writeFiles(folder, { 'src/shared.ts': shared('\n\n') });
        rebuild(project, folder);
      });
    }
  });

  test(`only a real change is work to do, on TypeScript ${major}`, () => {
    const folder = application(major, selections.included);
    withProject(folder, (project) => {
      const build = project.build();
      apply(folder, 'src/names.ts', 0);
      writeFiles(folder, { 'src/notes.md': '', 'dist/main.js': '' });
      assert.equal(project.refresh(), false);
      assert.equal(project.build(), build);
      writeFiles(folder, {
        'tsconfig.json': { compilerOptions: { ...compilerOptions, noUnusedLocals: true }, include: ['src'] },
      });
      assert.equal(project.refresh(), true);
      assert.equal(project.refresh(), true);
      assert.ok(rebuild(project, folder).typeErrors().length > 0);
      assert.equal(project.refresh(), false);
      writeFiles(folder, { 'package.json': { type: 'commonjs' } });
      assert.ok(findings(rebuild(project, folder), folder).some((found) => found.startsWith('TS1309')));
    });
  });

  test(`an edit to a body reads only that file again, on TypeScript ${major}`, () => {
    const folder = application(major, selections.included);
    withProject(folder, (project) => {
      const declaration = (name) => project.build().compilation.model.declarations.get(`${folder}/src/beans/${name}`);
      const [desk, store] = ['desk.ts#Desk', 'store.ts#Store'].map(declaration);
      apply(folder, 'src/beans/store.ts', 1);
      project.refresh();
      assert.notEqual(declaration('store.ts#Store'), store);
      assert.ok(desk);
      assert.equal(declaration('desk.ts#Desk'), desk);
    });
  });
}

test.run();

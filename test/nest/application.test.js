// An application set up as Nest's template is, on the real TypeORM, class-validator, zod and Nest's event emitter.
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { install, readJson } from '../../scripts/checkout.js';
import { listFiles } from '../support/files.js';
import { createProject } from '../support/packed.js';

install('test/nest', ['--ignore-scripts']);

const here = (...parts) => path.join(import.meta.dirname, ...parts);
const sources = Object.fromEntries(listFiles(here('app')).map((file) => [file, fs.readFileSync(here('app', file))]));

async function nestProject(tools) {
  const project = await createProject({ files: { ...sources, 'package.json': {} }, tools: ['@types/node', ...tools] });
  for (const name of Object.keys(readJson(here('package.json')).dependencies)) {
    fs.mkdirSync(path.dirname(project.path(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(here('node_modules', name), project.path(`node_modules/${name}`));
  }
  return project;
}

const printed = `club_invoice(id integer, amount integer, memberId integer)
club_member(id integer, email varchar, plan varchar)
planOf(Number)
Member.email is no address
member 1
  reads the plan of 2
EntityNotFoundError
  reads the plan of 1
  reads the balance of 1
admin: free, owes 0
admin: free, owes 0
guest: balanceOf is for admins
  reads the plan of 1
admin: paid, owes 0
refused: amount
  hears that 1 was charged
charged
  reads the balance of 1
admin: paid, owes 700
guest: balanceOf is for admins
open: false
`;

const node = ['node', ['dist/main.js']];
const ways = {
  'prewire run': { start: ['prewire', ['run', 'src/main.ts']] },
  'a bundle': { build: ['prewire', ['build', 'src/main.ts', '--outfile', 'dist/main.js']] },
  'a whole-project build': { build: ['prewire', ['build']] },
  tspc: { build: ['tspc', []], tools: ['ts-patch'] },
};

for (const [name, { build, start = node, tools = [] }] of Object.entries(ways)) {
  test(`under ${name}, tables keep their names, self-calls are cached, guards run and events evict`, async () => {
    const project = await nestProject(['typescript5', ...tools]);
    if (build) {
      const { status, output } = await project.run(...build);
      assert.is(status, 0, output);
    }
    const { status, output } = await project.run(...start);
    assert.fixture(output, printed);
    assert.is(status, 0);
  });
}

test.run();

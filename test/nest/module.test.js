// prewire/nest at run time. Each program in module/ builds without a warning, and prints the text beside it.
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root } from '../support/files.js';
import { versions } from './versions.js';

const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const programs = {
  annotations: ['express', 'fastify'],
  requests: ['express', 'fastify'],
  beans: ['no server'],
  testing: ['no server'],
  waiting: ['no server'],
};
const files = {
  ...Object.fromEntries(
    ['server', ...Object.keys(programs)].map((name) => [`src/${name}.ts`, read(`test/nest/module/${name}.ts`)]),
  ),
  ...Object.fromEntries(
    ['nest-cli.json', 'tsconfig.json', 'tsconfig.build.json'].map((name) => [name, read(`examples/nest/${name}`)]),
  ),
};

for (const { version, create } of versions) {
  let building;
  const build = async () => {
    const project = await create(files);
    return { project, built: await project.run('nest', ['build']) };
  };
  for (const [name, platforms] of Object.entries(programs)) {
    for (const platform of platforms) {
      test(`${name}, on Nest ${version} with ${platform}`, async () => {
        const { project, built } = await (building ??= build());
        assert.ok(built.status === 0 && built.output === '', built.output);
        const { status, output } = await project.run('node', [`dist/${name}.js`, platform]);
        assert.fixture(output, read(`test/nest/module/${name}.txt`));
        assert.is(status, 0);
      });
    }
  }
}

test.run();

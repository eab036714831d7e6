// examples/nest: built by `nest build`, driven over HTTP, and tested by Jest.
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listFiles, root } from '../support/files.js';
import { versions } from './versions.js';

const folder = path.join(root, 'examples/nest');
const names = listFiles(folder, (name) => name === 'node_modules' || name === 'dist');
const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]));

for (const { version, create } of versions) {
  const createExample = () =>
    create({ ...files, 'package.json': JSON.parse(files['package.json']) }, ['jest', '@jest/globals']);

  test(`on Nest ${version}, it caches self-calls, evicts behind its guard, and closes on SIGTERM`, async () => {
    const project = await createExample();
    const built = await project.run('nest', ['build']);
    assert.ok(built.status === 0 && built.output === '', built.output);

    const server = project.start('node', ['dist/main.js'], { env: { PORT: '0' } });
    try {
      await server.waitFor(/Listening on \S+\n/);
      const url = /Listening on (\S+)/.exec(server.output)[1];
      const get = async (route) => (await fetch(url + route)).text();
      const put = async (role) => {
        const headers = { 'content-type': 'application/json', 'x-role': role };
        return (await fetch(`${url}/books/1`, { method: 'PUT', headers, body: '{"cents":100}' })).status;
      };
      assert.equal([await get('/total?ids=1,2,1'), await get('/total?ids=2')], ['3200', '800']);
      assert.is(await get('/report'), 'Harbour Books, queries: 2');
      assert.equal([await put('guest'), await get('/total?ids=1')], [403, '1200']);
      assert.equal([await put('staff'), await get('/total?ids=1')], [200, '100']);
      assert.is((await fetch(`${url}/books/9`)).status, 404);
    } finally {
      await server.stop();
    }
    assert.equal(server.output.match(/Closing.*/g), ['Closing Harbour Books, queries: 4']);
  });

  test(`on Nest ${version}, its tests pass under Jest`, async () => {
    const project = await createExample();
    const flags = version === 12 ? ['--experimental-vm-modules'] : [];
    const { status, output } = await project.run('node', [...flags, 'node_modules/jest/bin/jest.js']);
    assert.is(status, 0, output);
    assert.match(output, /Tests: +2 passed/);
  });
}

test.run();

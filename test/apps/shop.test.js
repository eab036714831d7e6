import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { temporaryFolder } from '../support/files.js';
import { run, runOrThrow } from '../support/processes.js';
import { apps, buildShop, startShop, tokens } from './shop.js';

const bundle = await buildShop();
const tea = { name: 'Tea', cents: 450, stock: 100 };

/** A test on a service of its own, which has 100 of tea. */
function withShop(title, body) {
  test(title, async () => {
    const shop = await startShop(bundle);
    try {
      assert.equal(await shop.send('root', 'PUT /products/tea', tea), [200, { sku: 'tea', ...tea }]);
      await body(shop.send);
    } finally {
      await shop.stop();
    }
  });
}

withShop('reads are cached until a change or an order evicts them', async (send) => {
  const stocks = async () => [
    (await send(null, 'GET /products/tea'))[1].stock,
    (await send(null, 'GET /products?limit=5'))[1][0].stock,
  ];
  assert.equal([...(await stocks()), ...(await stocks())], [100, 100, 100, 100]);
  await send('ada', 'POST /orders', [{ sku: 'tea', count: 3 }]);
  assert.equal(await stocks(), [97, 97]);
  await send('root', 'PUT /products/tea', { ...tea, stock: 7 });
  assert.equal(await stocks(), [7, 7]);

  const [, { products, listings }] = await send('root', 'GET /caches');
  assert.equal([products.loads, products.hits, listings.loads, listings.hits], [3, 1, 3, 1]);
});

withShop('a caller without the role, and a malformed request, are refused', async (send) => {
  const statuses = [
    await send(null, 'PUT /products/tea', { ...tea, cents: 1 }),
    await send('unknown-token', 'PUT /products/tea', { ...tea, cents: 1 }),
    await send('ada', 'PUT /products/tea', { ...tea, cents: 1 }),
    await send('ada', 'GET /caches'),
    await send('ada', 'POST /orders', [{ sku: 'tea', count: -1 }]),
    await send(null, 'GET /products/coffee'),
  ].map(([status]) => status);
  assert.equal(statuses, [401, 401, 403, 403, 400, 404]);
  assert.equal(await send(null, 'GET /products/tea'), [200, { sku: 'tea', ...tea }]);
});

withShop('an order that fails halfway is rolled back', async (send) => {
  const [status] = await send('ada', 'POST /orders', [
    { sku: 'tea', count: 60 },
    { sku: 'tea', count: 60 },
  ]);
  assert.is(status, 409);
  assert.is((await send(null, 'GET /products/tea'))[1].stock, 100);
  assert.equal(await send('ada', 'GET /orders'), [200, []]);
});

withShop('concurrent requests each have their own caller, and sell no more than the stock', async (send) => {
  const names = Array.from({ length: 120 }, (_, index) => (index % 2 ? 'ada' : 'bob'));
  const answers = await Promise.all(names.map((name) => send(name, 'POST /orders', [{ sku: 'tea', count: 1 }])));
  assert.is(answers.filter(([status, { customer }], index) => status === 201 && customer === names[index]).length, 100);
  assert.is(answers.filter(([status]) => status === 409).length, 20);
  assert.is((await send(null, 'GET /products/tea'))[1].stock, 0);
});

test('SIGTERM lets a request finish, closes the database, and ends the process by itself', async () => {
  const folder = temporaryFolder();
  const env = { DATABASE_FILE: path.join(folder, 'shop.db') };
  const shop = await startShop(bundle, { env });
  await shop.send('root', 'PUT /products/tea', tea);

  // The server's "100 Continue" shows that it has the request, whose body is held back until after the signal.
  const headers = { authorization: `Bearer ${tokens.ada}`, 'content-type': 'application/json', expect: '100-continue' };
  const request = http.request(`${shop.url}/orders`, { method: 'POST', headers });
  await once(request, 'continue');
  const ended = shop.stop('SIGTERM');
  await shop.waitFor('Shutting down');
  const [answer] = await once(request.end(JSON.stringify([{ sku: 'tea', count: 2 }])), 'response');

  const order = { id: 1, customer: 'ada', cents: 900 };
  assert.equal([answer.statusCode, answer.headers.connection, await json(answer)], [201, 'close', order]);
  const { status, stderr } = await ended;
  assert.equal({ status, stderr }, { status: 0, stderr: '' });
  assert.equal(fs.readdirSync(folder), ['shop.db'], 'SQLite removes its log when it is closed');

  const again = await startShop(bundle, { env });
  assert.equal(await again.send('ada', 'GET /orders').finally(again.stop), [200, [order]]);
});

test('missing and malformed settings are reported together', async () => {
  const env = { SHOP_ADMINS: undefined, HTTP_PORT: 'eighty' };
  const { status, stderr } = await run(process.execPath, [bundle], { env });
  assert.is(status, 1);
  assert.match(stderr, "'shop.admins' is missing");
  assert.match(stderr, /'http\.port' .* is not a number/);
});

test('its own tests, with doubles, pass', async () => {
  const { stdout } = await runOrThrow('npm', ['run', '--silent', 'shop:test'], { cwd: apps });
  assert.match(stdout, /\bpass 5$/m);
});

test.run();

import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startRedis, until } from '../redis/servers.js';
import { temporaryFolder } from '../support/files.js';
import { buildShop, startShop } from './shop.js';

test('under the Redis profile, two processes share loads and evictions, and both end on SIGTERM', async () => {
  const [bundle, redis] = await Promise.all([buildShop(), startRedis()]);
  const options = { redis, env: { DATABASE_FILE: path.join(temporaryFolder(), 'shop.db') } };
  const shops = [await startShop(bundle, options), await startShop(bundle, options)];
  const [first, second] = shops;
  const stockAt = async (shop) => (await shop.send(null, 'GET /products/tea'))[1].stock;
  const loadsAt = async (shop) => (await shop.send('root', 'GET /caches'))[1].products.loads;
  try {
    await first.send('root', 'PUT /products/tea', { name: 'Tea', cents: 450, stock: 5 });
    assert.equal([await stockAt(first), await stockAt(second)], [5, 5]);
    assert.equal([await loadsAt(first), await loadsAt(second)], [1, 0]);

    await first.send('ada', 'POST /orders', [{ sku: 'tea', count: 2 }]);
    await until(async () => (await stockAt(second)) === 3);

    for (const shop of shops) {
      const { status, stderr } = await shop.stop('SIGTERM');
      assert.equal({ status, stderr }, { status: 0, stderr: '' });
    }
  } finally {
    await Promise.all([...shops.map((shop) => shop.stop('SIGKILL')), redis.stop()]);
  }
});

test.run();

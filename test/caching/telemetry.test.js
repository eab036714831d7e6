import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { memoryCaches } from 'prewire';
import { observeCaches } from 'prewire/telemetry';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { cacheable, cached } from './cached.js';

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}

  async read() {
    const { metrics } = (await this.collect()).resourceMetrics.scopeMetrics[0];
    return Object.fromEntries(metrics.map(({ descriptor, dataPoints }) => [descriptor.name, dataPoints[0]]));
  }
}

test('the counters are exported, also of a cache that is made later, until the export is ended', async () => {
  const reader = new Reader();
  const meter = new MeterProvider({ readers: [reader] }).getMeter('test');
  const caches = memoryCaches();
  const stop = observeCaches(caches, { meter, attributes: { tier: 'memory' } });
  const find = cached(caches, cacheable('users'), (id) => id);
  [1, 1, 1, 2].forEach((id) => find(id));

  const points = await reader.read();
  for (const [stat, count] of Object.entries(caches.getCache('users').stats())) {
    assert.is(points[`prewire.cache.${stat}`].value, count);
  }
  assert.equal(points['prewire.cache.hits'].attributes, { tier: 'memory', 'cache.name': 'users' });

  stop();
  find(1);
  assert.is((await reader.read())['prewire.cache.hits'].value, 2);
});

test.run();

// One process of a fleet: node member.js <url> <role>
import { setTimeout as sleep } from 'node:timers/promises';
import { redisCaches } from 'prewire/redis';
import { cacheable, cached } from '../caching/cached.js';

const [url, role] = process.argv.slice(2);
const caches = redisCaches({ url, timeout: '10s', lease: role === 'stuck' ? '1s' : '10s' });
const find = cached(caches, cacheable('reports', { ttl: '1h' }), async (_id) => {
  console.log('loading');
  await sleep(role === 'stuck' ? 60_000 : 200);
  return `by ${process.pid}`;
});

if (role === 'evictor') {
  await caches.getCache('reports').evict(1);
} else {
  const signals = caches.getCache('signals');
  await signals.has('go');
  console.log('ready');
  while (!(await signals.has('go'))) await sleep(5);
  const results = await Promise.all(Array.from({ length: 50 }, () => find(1)));
  console.log(`got ${[...new Set(results)]}`);
}
// No `close`: the process must end by itself.

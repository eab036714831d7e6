// The bytes that one entry of a cache in memory takes, with its key and without its value, beside lru-cache.
import assert from 'node:assert/strict';
import { bundle, outputOf } from './bundle.js';
import { printTable } from './report.js';

const ENTRIES = 100_000;

/** A title, the method's parameters and options, its arguments for entry `i`, and the key that one would write by hand. */
const kinds = [
  ['a number', 'id: number', '{}', 'i', 'i'],
  ['a number, with a ttl', 'id: number', "{ ttl: '1h' }", 'i', 'i'],
  ['a string of 12 characters', 'sku: string', '{}', 'skuOf(i)', 'skuOf(i)'],
  ['a string and a number', 'shop: string, id: number', '{}', "'acme', i", "JSON.stringify(['acme', i])"],
  [
    'an object of two fields',
    'search: { shop: string; page: number }',
    '{}',
    "{ shop: 'acme', page: i }",
    "JSON.stringify({ shop: 'acme', page: i })",
  ],
];

const program = `
  import { LRUCache } from 'lru-cache';
  import { Bean, Cacheable, Component, ComponentScan, Configuration, EnableCaching } from 'prewire';
  import { createContext, memoryCaches, type CacheManager } from 'prewire';

  let loads = 0;
  @Component() class Prices {
    ${kinds.map(([, parameters, options], k) => `@Cacheable('c${k}', ${options}) m${k}(${parameters}): number { return ++loads; }`).join('\n')}
  }
  @Configuration() @ComponentScan() @EnableCaching() class App {
    @Bean() caches(): CacheManager { return memoryCaches({ defaults: { max: ${ENTRIES} } }); }
  }
  const prices = (await createContext(App)).get(Prices);
  const skuOf = (i: number) => String(1e11 + i);

  function used() {
    for (let i = 0; i < 3; i++) gc!();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  }
  const kept: unknown[] = [];
  /** The bytes for each entry once it has been loaded, and once it has also been hit. */
  function measure(open: () => (i: number) => unknown) {
    const before = used();
    const call = open();
    kept.push(call);
    return [1, 2].map(() => {
      for (let i = 0; i < ${ENTRIES}; i++) call(i);
      return (used() - before) / ${ENTRIES};
    });
  }
  const byHand = (ttl: number, keyOf: (i: number) => string | number) => () => {
    const cache = new LRUCache<string | number, number>({ max: ${ENTRIES}, ttl });
    return (i: number) => cache.get(keyOf(i)) ?? cache.set(keyOf(i), ++loads);
  };
  const bytes = [${kinds.map(
    ([, , options, args, key], k) =>
      `[...measure(() => (i) => prices.m${k}(${args})), measure(byHand(${options.includes('ttl') ? 3_600_000 : 0}, (i) => ${key}))[1]]`,
  )}];
  console.log(JSON.stringify({ bytes, loads }));`;

const { file } = await bundle(program, { compiler: 'prewire' });
const { bytes, loads } = JSON.parse(await outputOf(file, ['--expose-gc']));
assert.equal(loads, 2 * kinds.length * ENTRIES, 'each entry is loaded once, and kept');
printTable(`Bytes for each of ${ENTRIES} entries, on Node ${process.version}`, [
  ['key', 'Prewire, loaded', 'and hit', 'lru-cache'],
  ...kinds.map(([title], k) => [title, ...bytes[k].map((each) => each.toFixed(0))]),
]);

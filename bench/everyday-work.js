// The kinds of everyday work. Each side imports a copy of its own, so that no call site here sees the other's class.

/** Ids up to 20,000, of which each tenfold range is asked for equally often. */
const skewed = Int32Array.from({ length: 65_536 }, (_, i) => 20_000 ** ((i * 0.618_033_988_75) % 1));
const scattered = (i) => (i * 7919) % 50_000;

/** `run` makes the calls numbered `from` up to `to`, and adds up their results. `calls` is how many make a round. */
export const work = {
  hit: {
    title: 'A hit with a ttl',
    calls: 200_000,
    run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += prices.timed(i & 63);
      return sum;
    },
  },
  'async-hit': {
    title: 'An async hit with a ttl',
    calls: 80_000,
    async run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += await prices.fetch(i & 63);
      return sum;
    },
  },
  miss: {
    title: 'A miss, in a full cache',
    calls: 80_000,
    run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += prices.plain(i);
      return sum;
    },
  },
  'async-miss': {
    title: 'An async miss, with a ttl',
    calls: 30_000,
    async run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += await prices.fetch(i);
      return sum;
    },
  },
  'waiting-miss': {
    title: 'The same, 100 at a time, each waiting for the event loop',
    calls: 15_000,
    async run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to;) {
        const calls = [];
        while (calls.length < 100) calls.push(prices.remote(i++));
        for (const price of await Promise.all(calls)) sum += price;
      }
      return sum;
    },
  },
  skewed: {
    title: 'Skewed keys, one call in ten an eviction',
    calls: 120_000,
    run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) {
        if (i % 10 === 0) prices.forget(skewed[i & 65_535]);
        else sum += prices.plain(skewed[i & 65_535]);
      }
      return sum;
    },
  },
  put: {
    title: 'A put, with skewed keys',
    calls: 80_000,
    run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += prices.renew(skewed[i & 65_535]);
      return sum;
    },
  },
  pairs: {
    title: 'Hits on 50,000 two-part keys',
    calls: 50_000,
    run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += prices.pair('acme', scattered(i % 50_000));
      return sum;
    },
  },
  objects: {
    title: 'Hits on 50,000 object keys',
    calls: 50_000,
    run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += prices.search({ shop: 'acme', page: scattered(i % 50_000) });
      return sum;
    },
  },
  'object-miss': {
    title: 'A miss with an object key',
    calls: 25_000,
    run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += prices.rare({ shop: 'acme', page: i });
      return sum;
    },
  },
  advice: {
    title: 'An advised call',
    calls: 400_000,
    run({ prices }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += prices.audited(i & 63);
      return sum;
    },
  },
  // Last, since on Node 20 every promise of the process is slower once an AsyncLocalStorage has been used.
  request: {
    title: 'A request with one bean',
    calls: 20_000,
    async run({ prices, inRequest }, from, to, sum = 0) {
      for (let i = from; i < to; i++) sum += await inRequest(() => prices.visitorId());
      return sum;
    },
  },
};

import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { memoryCaches } from 'prewire';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { argumentsKey, keyFromText, Keys, keyText } from '../../dist/runtime/cache/keys/keys.js';
import { cacheable, cached } from './cached.js';
import { mapCaches } from './stores.js';

/** Whether two argument lists meet in one entry of a method that takes anything. */
function share(first, second, { create = memoryCaches, parameters = ['...args'] } = {}) {
  let loads = 0;
  const find = cached(create(), cacheable('a'), () => ++loads, { parameters });
  return find(...first) === find(...second);
}

class Circle {
  constructor(size) {
    this.size = size;
  }
}
const [OtherCircle, Square] = [class Circle {}, class Square {}];
const symbols = [Symbol('a'), Symbol('a'), Symbol.for('a')];

// Values are generated as recipes, so that one can be built twice, with its parts in either order. The alphabet is
// small and full of the encoding's own characters, so that near misses are common.
const text = fc.string({ unit: fc.constantFrom(...'~1"a,[]{}n'), maxLength: 4 });
const primitive = fc.oneof(
  text,
  fc.constantFrom(0, -0, 1, 11, 1.1, NaN, Infinity, 1n, 11n, true, false, null, undefined, 'null', '~undefined'),
  fc.constantFrom(...symbols),
);
const inOrder = (list, reversed) => (reversed ? list.toReversed() : list);
const { recipe } = fc.letrec((tie) => {
  const some = fc.array(tie('recipe'), { maxLength: 2 });
  const pairs = (key) => fc.uniqueArray(fc.tuple(key, tie('recipe')), { maxLength: 2, selector: ([name]) => name });
  const build = (list, reversed) => inOrder(list, reversed).map(([name, part]) => [name, part(reversed)]);
  return {
    recipe: fc.oneof(
      { depthSize: 'small', maxDepth: 3 },
      primitive.map((value) => () => value),
      fc.nat(1).map((time) => () => new Date(time)),
      fc.array(fc.nat(1), { maxLength: 2 }).map((bytes) => () => Uint8Array.from(bytes)),
      some.map((parts) => (reversed) => parts.map((part) => part(reversed))),
      fc.uniqueArray(text, { maxLength: 2 }).map((members) => (reversed) => new Set(inOrder(members, reversed))),
      pairs(text).map((list) => (reversed) => new Map(build(list, reversed))),
      pairs(fc.oneof(text, fc.constantFrom(...symbols))).map(
        (list) => (reversed) => Object.fromEntries(build(list, reversed)),
      ),
      fc.tuple(fc.constantFrom(Circle, OtherCircle, Square), tie('recipe')).map(
        ([Class, size]) =>
          (reversed) =>
            Object.assign(new Class(), { size: size(reversed) }),
      ),
    ),
  };
});
const lists = fc.array(recipe, { maxLength: 3 });
const build = (list, reversed = false) => list.map((part) => part(reversed));
const trimmed = (args) => args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);

for (const [where, create] of Object.entries({ memory: memoryCaches, 'a store': mapCaches })) {
  test(`two argument lists share a key exactly when they are equal by value, in ${where}`, () => {
    const property = fc.property(fc.array(lists, { minLength: 20, maxLength: 40 }), fc.boolean(), (recipes, rest) => {
      const parameters = rest ? ['...args'] : ['a', 'b', 'c'];
      let loads = 0;
      const find = cached(create(), cacheable('a'), () => ++loads, { parameters });
      const all = [...recipes.map((list) => build(list)), ...recipes.map((list) => build(list, true))];
      const entries = all.map((args) => find(...args));
      for (const [i, args] of all.entries()) {
        const first = all.findIndex((other) => isDeepStrictEqual(trimmed(other), trimmed(args)));
        assert.is(entries.indexOf(entries[i]), first);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 150 });
  });
}

test("a string never meets the value whose key it spells, and a key's text gives the key back", () => {
  const property = fc.property(recipe, (value) => {
    const keys = new Keys();
    const key = keys.of(value(), 'test');
    assert.ok(Object.is(keyFromText(keyText(key)), key));
    assert.is(keys.of(keyText(key), 'test') === key, value() === keyText(key));
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

test('values that look alike stay apart', () => {
  const pairs = [
    [[1, 2], [[1, 2]]],
    [[], [[]]],
    [[{ a: undefined }], [{}]],
    [[/a/], [/a/g]],
    [[new URL('https://example.com/a')], [new URL('https://example.com/b')]],
    [[new URLSearchParams('a=1')], [new URLSearchParams('a=2')]],
    [[new Error('a')], [new Error('b')]],
    [[Uint8Array.of(1)], [Int8Array.of(1)]],
    [[Uint8Array.of(1).buffer], [Uint8Array.of(2).buffer]],
    [[runInNewContext('new Map([[1, 1]])')], [runInNewContext('new Map([[1, 2]])')]],
    [[Object.create({ a: 1 })], [Object.create({ a: 2 })]],
  ];
  for (const [first, second] of pairs) {
    assert.not(share(first, second));
    assert.ok(share(first, first));
  }
});

test('a value keeps its key however many others come between', () => {
  const keys = new Keys();
  for (let i = 0; i < 110_000; i++) {
    assert.is(keys.of([i, { at: i % 3 }], 'test'), `~[${i},{2"at${i % 3},}]`);
    if (i % 1000 === 0) assert.is(keys.of([undefined, NaN], 'test'), '~[undefined,NaN]');
  }
});

test('an entry that has a shortcut is found by equal values only, and by none once it is gone', () => {
  const property = fc.property(
    fc.array(recipe, { minLength: 10, maxLength: 20 }),
    fc.array(fc.nat(19), { size: 'large' }),
    (recipes, picks) => {
      const cache = memoryCaches({ defaults: { max: 6 } }).getCache('a');
      for (const pick of picks) {
        const value = recipes[pick % recipes.length];
        for (const reversed of [false, false, true, false]) {
          if (!cache.has(value(reversed))) cache.put(value(reversed), value());
          assert.ok(isDeepStrictEqual(cache.get(value(reversed)), value()));
        }
      }
    },
  );
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test('values with one hash, and a getter that uses the cache, get their own entries', () => {
  const cache = memoryCaches().getCache('a');
  const intruding = (a) => ({
    a,
    get b() {
      return (cache.has({ a: 1, b: 0 }), 0);
    },
  });
  // The hash sees only the length of a name, and nothing of a symbol.
  const values = [{ a: 1 }, { b: 1 }, ...symbols.map((symbol) => [symbol]), { a: 1, b: 0 }, intruding(2), intruding(3)];
  values.forEach((value, i) => cache.put(value, i));
  for (let round = 0; round < 3; round++) values.forEach((value, i) => assert.is(cache.get(value), i));
});

test('an argument that has no value to compare gets an error that names the method', () => {
  const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 0);
  const cyclic = {};
  cyclic.self = cyclic;
  class Id {
    #value = 1;
    get value() {
      return this.#value;
    }
  }
  const find = cached(memoryCaches(), cacheable('a'), (_value) => 'loaded');
  const refused = [
    [cyclic, 'is cyclic, or nested more than 100 levels deep'],
    [nested(101), 'is cyclic, or nested more than 100 levels deep'],
    [Array.from({ length: 60 }).reduce((inner) => [inner, inner], 0), 'holds more than a million values'],
    [{ run() {} }, 'holds a function'],
    [[new WeakMap()], 'holds a WeakMap'],
    [Promise.resolve(), 'holds a Promise'],
    [new Id(), 'holds an instance of Id, whose #private fields cannot be compared'],
  ];
  for (const [value, reason] of refused) assert.throws(() => find(value), new RegExp(`key of Service.find ${reason}`));
  assert.is(find(nested(100)), 'loaded');
});

test('the short way to the key of two arguments gives what the long way does', () => {
  const part = fc.constantFrom(undefined, null, 0, -0, NaN, 1, '1', '', 1n, true, Symbol.iterator, [], [1], {});
  const agrees = fc.property(fc.array(fc.tuple(part, part), { maxLength: 60, size: 'max' }), (pairs) => {
    const cache = memoryCaches().getCache('a');
    const { keys } = cache;
    // As one argument, a list keeps a trailing `undefined`.
    for (const pair of pairs.slice(0, 30)) cache.put(pair, cache.put(pair));
    return pairs.every((pair) => Object.is(keys.ofPair(...pair, ''), keys.of(argumentsKey(pair), '')));
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
});

test.run();

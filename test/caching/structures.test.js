// The runtime's own data structures, each beside the simplest thing that does the same.
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Expiries } from '../../dist/runtime/cache/memory/expiries.js';
import { Queue } from '../../dist/runtime/cache/memory/queue.js';
import { MemoryTier } from '../../dist/runtime/cache/memory/tier.js';
import { Roster } from '../../dist/runtime/roster.js';
import { seeded } from '../support/seeds.js';
import { withClock } from './cached.js';

const place = fc.integer({ min: 1, max: 40 });
const scriptOf = (...parts) => fc.array(fc.tuple(...parts), { maxLength: 200, size: 'max' });

test('a queue keeps the order of a list', () => {
  const property = fc.property(scriptOf(place, fc.boolean()), (script) => {
    const queue = new Queue();
    let list = [];
    for (const [member, stays] of script) {
      if (list.includes(member)) queue[stays ? 'moveToEnd' : 'delete'](member);
      else if (stays) queue.add(member);
      list = [...list.filter((other) => other !== member), ...(stays ? [member] : [])];
      assert.equal([queue.first, queue.last], [list[0] ?? 0, list.at(-1) ?? 0]);
    }
    for (const member of list) queue.delete((assert.is(queue.first, member), member));
  });
  fc.assert(property, seeded(100));
});

test('expiries give a place exactly when one has expired', () => {
  const property = fc.property(scriptOf(place, fc.nat(50), fc.nat(15)), (script) => {
    const expiries = new Expiries();
    const times = new Map();
    for (const [member, time, now] of script) {
      if (times.delete(member)) expiries.delete(member);
      else expiries.add(member, times.set(member, time).get(member));
      for (let due; (due = expiries.due(now)) !== undefined; times.delete(due)) {
        assert.ok(times.get(due) <= now);
        expiries.delete(due);
      }
      assert.ok(Math.min(...times.values()) > now);
      assert.is(expiries.isEmpty, times.size === 0);
    }
  });
  fc.assert(property, seeded(100));
});

test('a roster has the members of a set', () => {
  const property = fc.property(scriptOf(fc.nat(7), fc.boolean()), (script) => {
    const members = Array.from({ length: 8 }, () => ({ place: -1 }));
    const [roster, set] = [new Roster(), new Set()];
    for (const [index, joins] of script) {
      const member = members[index];
      assert.is(roster.delete(member), set.delete(member));
      if (joins) [roster, set].forEach((each) => each.add(member));
      assert.ok(roster.toList().length === set.size && roster.toList().every((each) => set.has(each)));
    }
  });
  fc.assert(property, seeded(100));
});

test('a memory tier holds what a list would, through writes, expiry and every kind of removal', async () => {
  const kind = fc.constantFrom('set', 'set', 'set', 'set', 'get', 'get', 'key', 'tags', 'wait');
  const life = fc.constantFrom(undefined, 5, 5, 12);
  const run = (max, script, tick) => {
    const tier = new MemoryTier('a', { max }, () => {});
    let held = [];
    const isAlive = ({ expiresAt = Infinity }) => expiresAt > Date.now();
    for (const [step, key, tags, ttl] of script) {
      const others = held.filter((entry) => entry.value !== key);
      if (step === 'set') {
        const entry = { value: key, tags, expiresAt: ttl && Date.now() + ttl };
        tier.set(key, entry);
        held = [...others.filter(isAlive), entry].slice(-max);
      } else if (step === 'get') {
        const found = held.filter((entry) => entry.value === key && isAlive(entry));
        assert.is(tier.get(key), found[0]);
        held = [...others, ...found];
      } else if (step === 'wait') tick(key % 4);
      else {
        const target = step === 'tags' && key === 0 ? 'all' : step;
        tier.remove({ kind: target, key, tags });
        const untagged = held.filter((entry) => !entry.tags.some((tag) => tags.includes(tag)));
        held = { key: others, tags: untagged, all: [] }[target];
      }
    }
    for (let key = 0; key <= 15; key++)
      assert.is(
        tier.atHand(key),
        held.find(({ value }) => value === key),
      );
  };
  const script = scriptOf(kind, fc.nat(15), fc.array(fc.constantFrom(...'abcd'), { maxLength: 2 }), life);
  const property = fc.asyncProperty(fc.integer({ min: 1, max: 12 }), script, (...args) =>
    withClock((tick) => run(...args, tick)),
  );
  await fc.assert(property, seeded(200));
});

test.run();

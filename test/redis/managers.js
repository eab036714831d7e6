import { redisCaches } from 'prewire/redis';
import { cacheable, cached } from '../caching/cached.js';
import { until } from './servers.js';

/**
 * Makes managers that share a prefix of their own, as the processes of one fleet do, and closes them after each test.
 * Each keeps the messages that it reports in `errors`. The time limit is long, for a busy machine.
 */
export function managersOf(test, connection) {
  const open = [];
  let fleet = 0;
  test.after.each(async () => {
    fleet++;
    await Promise.all(open.splice(0).map((manager) => manager.close()));
  });
  return (options, create = redisCaches) => {
    const errors = [];
    const prefix = `fleet${fleet}`;
    const onError = (error) => errors.push(error.message);
    const manager = create({ ...connection(), prefix, timeout: '10s', onError, ...options });
    open.push(manager);
    return Object.assign(manager, { errors, prefix });
  };
}

/** A method that returns how often it has run, and a wait until its results are cached. */
export function counter(caches, name = 'a', options = { tags: (id) => `tag ${id}` }) {
  let loads = 0;
  const find = cached(caches, cacheable(name, options), async (_id) => ++loads);
  return { find, caching: (id = 'probe') => until(async () => (await find(id)) === (await find(id))) };
}

/** The shape of `{ id: number }`, with more fields that are optional. */
export function userType(...optional) {
  const fields = ['id', ...optional].map((name) => ({ name, type: 1, optional: name !== 'id' }));
  return [{ kind: 'object', name: 'User', fields }, { kind: 'number' }];
}

/** Keeps this process from doing anything, without using a core. */
export function block(milliseconds) {
  return Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

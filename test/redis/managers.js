import { redisCaches } from 'prewire/redis';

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
  return (options) => {
    const errors = [];
    const prefix = `fleet${fleet}`;
    const onError = (error) => errors.push(error.message);
    const manager = redisCaches({ ...connection(), prefix, timeout: '10s', onError, ...options });
    open.push(manager);
    return Object.assign(manager, { errors, prefix });
  };
}

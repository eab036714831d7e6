// One process of the fleet in redis.js. It prints a line for each load.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { peers } from './redis-peers.js';

const [name, port] = process.argv.slice(2);
const load = async (id) => {
  if (id === 'cold') console.log('load');
  await sleep(100);
  return { id };
};
const { find, close } = peers[name]({ port: Number(port), prefix: `fleet-${name}`, memory: true, load });

await find('warm');
const signal = once(process, 'SIGUSR2');
const alive = setInterval(() => {}, 1000);
console.log('ready');
await signal;
const results = await Promise.all(Array.from({ length: 50 }, () => find('cold')));
if (results.some(({ id }) => id !== 'cold')) process.exitCode = 1;
clearInterval(alive);
await close();

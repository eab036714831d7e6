import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '@redis/client';
import { requireBinary } from '../support/binaries.js';
import { temporaryFolder } from '../support/files.js';
import { start } from '../support/processes.js';

const binary = requireBinary('redis-server');

async function freePort() {
  const server = net.createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a `redis-server` of its own on loopback. `restart` keeps the port, and what `SAVE` has written. */
export async function startRedis({ args = [], password } = {}) {
  const port = await freePort();
  const settings = ['--port', port, '--bind', '127.0.0.1', '--save', '', '--dir', temporaryFolder(), ...args];
  if (password) settings.push('--requirepass', password);
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`;
  let running;
  const server = {
    port,
    url,
    async restart() {
      running = start(binary, settings.map(String), { timeout: 600_000 });
      await running.waitFor('Ready to accept connections');
    },
    stop: () => running.stop('SIGKILL'),
    hang: () => running.child.kill('SIGSTOP'),
    resume: () => running.child.kill('SIGCONT'),
    /** Runs one command on a connection of its own. */
    async command(...command) {
      const client = await createClient({ url, RESP: 2, socket: { reconnectStrategy: false } }).connect();
      return client.sendCommand(command.map(String)).finally(() => client.destroy());
    },
  };
  await server.restart();
  return server;
}

/** Three masters that share the slots. */
export async function startCluster() {
  const nodes = [];
  for (let i = 0; i < 3; i++) {
    const bus = await freePort();
    const args = ['--cluster-enabled', 'yes', '--cluster-port', bus, '--cluster-announce-ip', '127.0.0.1'];
    const node = await startRedis({ args });
    await node.command('CLUSTER', 'ADDSLOTSRANGE', i * 5462, Math.min(i * 5462 + 5461, 16383));
    await node.command('CLUSTER', 'SET-CONFIG-EPOCH', i + 1);
    for (const other of nodes) await other.command('CLUSTER', 'MEET', '127.0.0.1', node.port, bus);
    nodes.push(node);
  }
  for (const node of nodes) await until(async () => /cluster_state:ok/.test(await node.command('CLUSTER', 'INFO')));
  return nodes;
}

/** Waits for a condition. The limit only keeps a failure from being a hang. */
export async function until(condition, limit = 20_000) {
  for (const deadline = performance.now() + limit; !(await condition()); await sleep(10)) {
    if (performance.now() > deadline) throw new Error(`This never came true: ${condition}`);
  }
}

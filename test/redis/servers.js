import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '@redis/client';
import { requireBinary } from '../support/binaries.js';
import { temporaryFolder } from '../support/files.js';
import { freePort } from '../support/ports.js';
import { start } from '../support/processes.js';

/** The files in valkey/ set this. It can name any other server too. */
const binary = process.env.REDIS_SERVER ?? requireBinary('redis-server');

/**
 * Starts a server of its own on loopback. `restart` keeps the port, and what `SAVE` has written. With `sentinel`, the
 * lines of its configuration, it is a Sentinel.
 */
export async function startRedis({ args = [], password, sentinel } = {}) {
  const port = await freePort();
  const folder = temporaryFolder();
  const settings = ['--port', port, '--bind', '127.0.0.1', '--dir', folder];
  if (sentinel) {
    fs.writeFileSync(path.join(folder, 'sentinel.conf'), sentinel.join('\n'));
    settings.unshift(path.join(folder, 'sentinel.conf'), '--sentinel');
  } else settings.push('--save', '', '--repl-diskless-sync-delay', 0, ...args);
  if (password) settings.push('--requirepass', password);
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`;
  let running;
  const server = {
    port,
    url,
    async restart() {
      running = start(binary, settings.map(String), { timeout: 600_000 });
      await running.waitFor(sentinel ? '+monitor' : 'Ready to accept connections');
    },
    stop: () => running.stop('SIGKILL'),
    hang: () => running.child.kill('SIGSTOP'),
    resume: () => running.child.kill('SIGCONT'),
    /** Runs one command on a connection of its own. */
    async command(...command) {
      const client = await createClient({ url, RESP: 2, socket: { reconnectStrategy: false } }).connect();
      return client.sendCommand(command.map(String)).finally(() => client.destroy());
    },
    /** One figure of `INFO`, such as `used_memory` or `cmdstat_scan:calls`. */
    async figure(name) {
      return Number(new RegExp(`^${name}[:=](\\d+)`, 'm').exec(await server.command('INFO', 'everything'))?.[1] ?? 0);
    },
  };
  await server.restart();
  return server;
}

/** Three masters that share the slots. Each goes on when another is away. */
export async function startCluster() {
  const nodes = [];
  for (let i = 0; i < 3; i++) {
    const node = await startNode();
    await node.command('CLUSTER', 'ADDSLOTSRANGE', i * 5462, Math.min(i * 5462 + 5461, 16383));
    await node.command('CLUSTER', 'SET-CONFIG-EPOCH', i + 1);
    await meet(nodes, node);
    nodes.push(node);
  }
  await clusterReady(nodes);
  return nodes;
}

/** Adds a node without slots: a master, or the replica of one. */
export async function addNode(nodes, master) {
  const node = await startNode();
  await meet(nodes, node);
  await clusterReady([...nodes, node]);
  if (!master) return node;
  await node.command('CLUSTER', 'REPLICATE', master.id);
  await replicated(master, node);
  for (const other of nodes) {
    await until(async () => (await other.command('CLUSTER', 'REPLICAS', master.id)).length > 0);
  }
  return node;
}

async function startNode() {
  const bus = await freePort();
  const settings = { enabled: 'yes', port: bus, 'announce-ip': '127.0.0.1', 'require-full-coverage': 'no' };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--cluster-${name}`, value]);
  const node = await startRedis({ args: [...args, '--cluster-replica-validity-factor', 0] });
  return Object.assign(node, { bus, id: await node.command('CLUSTER', 'MYID') });
}

async function meet(nodes, node) {
  for (const other of nodes) await other.command('CLUSTER', 'MEET', '127.0.0.1', node.port, node.bus);
}

async function clusterReady(nodes) {
  for (const node of nodes) {
    await until(async () => {
      const [info, known] = [await node.command('CLUSTER', 'INFO'), await node.command('CLUSTER', 'NODES')];
      return /state:ok\s+cluster_slots_assigned:16384/.test(info) && nodes.every(({ id }) => known.includes(id));
    });
  }
}

/** A master named `main`, its replica, and a Sentinel that watches them. */
export async function startSentinel({ password } = {}) {
  const args = password ? ['--masterauth', password] : [];
  const master = await startRedis({ args, password });
  const replica = await startRedis({ args: [...args, '--replicaof', '127.0.0.1', master.port], password });
  await replicated(master, replica);
  const lines = [`sentinel monitor main 127.0.0.1 ${master.port} 1`];
  if (password) lines.push(`sentinel auth-pass main ${password}`);
  const sentinel = await startRedis({ sentinel: lines });
  await until(async () => (await sentinel.command('SENTINEL', 'REPLICAS', 'main'))[0]?.includes('ok'));
  return { master, replica, sentinel, stop: () => Promise.all([master, replica, sentinel].map((one) => one.stop())) };
}

/** Waits until a replica has all that its master has now. */
export async function replicated(master, replica) {
  await until(async () => /master_link_status:up/.test(await replica.command('INFO', 'replication')));
  const offset = await master.figure('master_repl_offset');
  await until(async () => (await replica.figure('master_repl_offset')) >= offset);
}

/** Waits for a condition. The limit only keeps a failure from being a hang. */
export async function until(condition, limit = 90_000) {
  for (const deadline = performance.now() + limit; !(await condition()); await sleep(10)) {
    if (performance.now() > deadline) throw new Error(`This never came true: ${condition}`);
  }
}

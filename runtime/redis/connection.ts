import { createClient, type RedisClientType, type RedisClusterType } from '@redis/client';
import type { RedisCachesOptions } from './options.js';

/** Sends one command to one server. */
export type Send = (command: string[]) => Promise<unknown>;

/** The sockets to one server or cluster. Once anything fails they are destroyed, and a new set is made. */
export interface Connection {
  open(channels: string[], listener: (message: string, channel: string) => void): Promise<void>;
  /** Sends a command to the server that has `key`. */
  send(key: string, command: string[]): Promise<unknown>;
  masters(): Send[];
  /** Keys in one command must be in one slot. */
  readonly isCluster: boolean;
  destroy(): void;
}

/** A Redis to connect to. */
export interface Server {
  /** For messages. */
  readonly label: string;
  /** The `keyPrefix` of a user's client, which raw commands do not get. */
  readonly keyPrefix: string;
  connection(onError: (error: unknown) => void): Connection;
  /** Takes the passwords out of a message: a server may echo the command that it refuses. */
  redact(message: string): string;
}

type Client = RedisClientType<{}, {}, {}, 2>;
type Cluster = RedisClusterType<{}, {}, {}, 2>;

interface Settings {
  readonly url?: string;
  readonly password?: string;
  readonly keyPrefix?: string | Buffer;
  readonly socket?: { readonly host?: string; readonly port?: number; readonly path?: string };
  readonly defaults?: Settings;
  readonly rootNodes?: readonly Settings[];
}

/** Plain text replies, and none of the client's own timers or caching. */
const PLAIN = {
  RESP: 2,
  commandOptions: { timeout: 0 },
  maintNotifications: 'disabled',
  clientSideCache: undefined,
  emitInvalidate: undefined,
} as const;

/** Left to itself, the client queues commands while it reconnects, and sends them after their callers have moved on. */
function failFast(settings: Settings | undefined, socket?: object): object {
  return {
    disableOfflineQueue: true,
    pingInterval: undefined,
    socket: { ...settings?.socket, socketTimeout: undefined, reconnectStrategy: false, ...socket },
  };
}

export function serverOf({ url, client }: RedisCachesOptions): Server {
  if ((url === undefined) === (client === undefined)) {
    throw new TypeError("redisCaches needs either a url, such as 'redis://localhost:6379', or a client.");
  }
  if (client === undefined) {
    const create = (): Client => createClient({ url, ...PLAIN, ...failFast(undefined) }) as unknown as Client;
    let settings: Settings;
    try {
      settings = { ...(createClient({ url, ...PLAIN }).options as Settings) };
      if (url === '') throw new TypeError();
    } catch {
      // The client's own error holds the whole URL.
      throw new TypeError('The url of redisCaches is not of the form redis[s]://[[user][:password]@]host[:port][/db].');
    }
    return describe(settings, (onError) => single(create, onError));
  }
  if (typeof client?.withCommandOptions !== 'function' || 'getSentinelNode' in client || 'totalClients' in client) {
    throw new TypeError("The client of redisCaches must come from createClient or createCluster of '@redis/client'.");
  }
  if ('masters' in client) {
    const template = client as unknown as Cluster;
    const settings = (template as unknown as { _options: Settings })._options;
    // A cluster's `destroy` does not reach the socket on which it asks for the slots; this ends one that hangs.
    const defaults = { ...settings.defaults, ...failFast(settings.defaults, { socketTimeout: 10_000 }) };
    const overrides = { ...PLAIN, defaults, useReplicas: false, minimizeConnections: false };
    return describe(settings, (onError) => cluster(template.duplicate(overrides as never) as Cluster, onError));
  }
  const template = client as unknown as Client;
  const settings = template.options as Settings;
  const create = (): Client => template.duplicate({ ...PLAIN, ...failFast(settings) } as never) as Client;
  return describe(settings, (onError) => single(create, onError));
}

function describe(settings: Settings, connection: Server['connection']): Server {
  const { socket, rootNodes, defaults } = settings;
  const passwords = [settings, defaults, ...(rootNodes ?? [])]
    .flatMap((part) => [part?.password, part?.url && /:([^:@/]+)@/.exec(part.url)?.[1]])
    .filter((password) => password !== undefined && password !== '') as string[];
  const address = socket?.path ?? `${socket?.host ?? 'localhost'}:${socket?.port ?? 6379}`;
  return {
    label: rootNodes ? 'The Redis cluster' : `Redis at ${address}`,
    keyPrefix: String(settings.keyPrefix ?? ''),
    connection,
    redact: (message) =>
      passwords.reduce((text, password) => text.replaceAll(password, '***'), message.replace(/, with args.*/s, '')),
  };
}

/** Idle sockets do not keep the process alive; a command under way does, through its time limit. */
function single(create: () => Client, onError: (error: unknown) => void): Connection {
  const commands = create().on('error', onError);
  const subscriber = create().on('error', onError);
  const send: Send = (command) => commands.sendCommand(command);
  return {
    isCluster: false,
    async open(channels, listener) {
      commands.unref();
      subscriber.unref();
      await Promise.all([
        commands.connect(),
        subscriber.connect().then(() => subscriber.subscribe(channels, listener)),
      ]);
    },
    send: (_key, command) => send(command),
    masters: () => [send],
    destroy() {
      for (const client of [commands, subscriber]) if (client.isOpen) client.destroy();
    },
  };
}

function cluster(client: Cluster, onError: (error: unknown) => void): Connection {
  let isOpen = false;
  // While it connects, the client reports each root node that is away, and goes on to the next.
  for (const event of ['error', 'node-error']) client.on(event, (error) => isOpen && onError(error));
  client.on('node-ready', () => {
    for (const node of [...client.masters, client.pubSubNode]) node?.client?.unref();
  });
  return {
    isCluster: true,
    async open(channels, listener) {
      await client.connect();
      await client.subscribe(channels, listener);
      isOpen = true;
      // The client moves the subscription when its node leaves, and messages may be lost meanwhile.
      client.pubSubNode?.client.once('end', () => onError(new Error('The subscription ended')));
    },
    send: (key, command) => client.sendCommand(key, false, command),
    masters: () =>
      client.masters.map((node) => async (command) => (await client.nodeClient(node)).sendCommand(command)),
    destroy: () => client.destroy(),
  };
}

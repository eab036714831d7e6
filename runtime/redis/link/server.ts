import { createClient, type RedisClientType } from '@redis/client';
import { isIP } from 'node:net';
import type { RedisCachesOptions } from '../options.js';
import { SLOTS } from './slots.js';

export type Client = RedisClientType<{}, {}, {}, 2>;

/** One process of Redis or Sentinel. */
export interface Endpoint {
  /** Where this process connects to. */
  readonly address: string;
  /** A client that is not connected yet. The signal ends a connection that `destroy` cannot reach, as it is not made. */
  client(signal: AbortSignal): Client;
}

/** The slots from `first` to `last` are on this master. Without a cluster, one master has them all. */
export interface Range {
  readonly first: number;
  readonly last: number;
  readonly master: Endpoint;
}

/** Whom to ask where the masters are, and how. */
export interface Source {
  readonly label: string;
  readonly seeds: readonly Endpoint[];
  readonly question: string[];
  /** Throws if the answer names no master. */
  read(answer: unknown, asked: Endpoint): Range[];
}

/** A Redis to connect to. */
export type Server = {
  /** The `keyPrefix` of a user's client, which raw commands do not get. */
  readonly keyPrefix: string;
  /** Takes the passwords out of a message: a server may echo the command that it refuses. */
  redact(message: string): string;
} & (
  | { readonly kind: 'single'; readonly master: Endpoint }
  | { readonly kind: 'sentinel'; readonly source: Source }
  | {
      readonly kind: 'cluster';
      readonly source: Source;
      /** A node as `by` names it. An empty host means that of `by`. */
      node(host: string | null, port: number, by: Endpoint): Endpoint;
    }
);

interface Address {
  readonly host: string;
  readonly port: number;
}

interface Settings {
  readonly url?: string | undefined;
  readonly password?: string;
  readonly keyPrefix?: string | Buffer;
  readonly socket?: Partial<Address> & { readonly path?: string; readonly tls?: boolean };
  readonly nodeAddressMap?: Record<string, Address> | ((address: string) => Address | undefined);
  readonly rootNodes?: readonly Settings[];
  readonly defaults?: Settings;
  readonly name?: string;
  readonly sentinelRootNodes?: readonly Address[];
  readonly nodeClientOptions?: Settings;
  readonly sentinelClientOptions?: Settings;
}

/** Plain text replies, and none of the client's own timers or caching. Nor may it queue commands while it is away. */
const PLAIN = {
  RESP: 2,
  commandOptions: { timeout: 0 },
  commandsQueueMaxLength: undefined,
  maintNotifications: 'disabled',
  clientSideCache: undefined,
  emitInvalidate: undefined,
  disableOfflineQueue: true,
  pingInterval: undefined,
} as const;
const PLAIN_SOCKET = { connectTimeout: 0, socketTimeout: undefined, reconnectStrategy: false } as const;

export function serverOf({ url, client }: RedisCachesOptions): Server {
  if ((url === undefined) === (client === undefined)) {
    throw new TypeError("redisCaches needs either a url, such as 'redis://localhost:6379', or a client.");
  }
  const blank = createClient(PLAIN) as unknown as Client;
  const parsed = (given: Settings): Settings =>
    given.url
      ? (blank.duplicate({ ...given, ...PLAIN, socket: { ...given.socket } } as never).options as Settings)
      : given;
  const endpoint = (given: Settings): Endpoint => endpointOf(blank, parsed(given));
  const settings = client === undefined ? urlSettings(url, parsed) : clientSettings(client);
  const { rootNodes, defaults, sentinelRootNodes, nodeClientOptions, sentinelClientOptions, nodeAddressMap } = settings;
  const common = {
    keyPrefix: String(settings.keyPrefix ?? ''),
    redact: redacting([settings, defaults, nodeClientOptions, sentinelClientOptions, ...(rootNodes ?? [])]),
  };
  const at = (shared: Settings | undefined, host: string, port: number): Endpoint => {
    const address = `${host}:${port}`;
    const mapped = typeof nodeAddressMap === 'function' ? nodeAddressMap(address) : nodeAddressMap?.[address];
    return endpoint({ ...shared, url: undefined, socket: { ...shared?.socket, ...(mapped ?? { host, port }) } });
  };

  if (rootNodes) {
    const node = (host: string | null, port: number, by: Endpoint): Endpoint =>
      at(defaults, host || by.address.replace(/:\d+$/, ''), port);
    const read = (answer: unknown, asked: Endpoint): Range[] => {
      const ranges = answer as [first: number, last: number, master: [host: string | null, port: number]][];
      if (ranges.length === 0) throw new Error('no node has a slot');
      return ranges.map(([first, last, [host, port]]) => ({ first, last, master: node(host, port, asked) }));
    };
    const seeds = rootNodes.map((root) =>
      endpoint({ ...defaults, ...root, socket: { ...defaults?.socket, ...root.socket } }),
    );
    const source = { label: 'The Redis cluster', seeds, question: ['CLUSTER', 'SLOTS'], read };
    return { ...common, kind: 'cluster', node, source };
  }
  if (sentinelRootNodes) {
    const name = String(settings.name);
    const read = (answer: unknown): Range[] => {
      if (answer === null) throw new Error('no master has that name');
      const [host, port] = answer as [string, string];
      return [{ first: 0, last: SLOTS - 1, master: at(nodeClientOptions, host, Number(port)) }];
    };
    const seeds = sentinelRootNodes.map(({ host, port }) => at(sentinelClientOptions, host, port));
    const question = ['SENTINEL', 'GET-MASTER-ADDR-BY-NAME', name];
    return { ...common, kind: 'sentinel', source: { label: `Sentinel for '${name}'`, seeds, question, read } };
  }
  return { ...common, kind: 'single', master: endpoint(settings) };
}

function urlSettings(url: string | undefined, parsed: (settings: Settings) => Settings): Settings {
  try {
    if (!url) throw new TypeError();
    return parsed({ url });
  } catch {
    // The client's own error holds the whole URL.
    throw new TypeError('The url of redisCaches is not of the form redis[s]://[[user][:password]@]host[:port][/db].');
  }
}

/** A Sentinel client keeps its options private. But every kind's `duplicate` hands them to its own constructor. */
function clientSettings(client: RedisCachesOptions['client']): Settings {
  let settings: Settings | undefined;
  if (typeof client?.withCommandOptions === 'function' && typeof client.duplicate === 'function') {
    const constructor = function (options: Settings): void {
      settings = options;
    };
    const standIn = Object.create(Object.create(client, { constructor: { value: constructor } })) as typeof client;
    if (!('totalClients' in client)) standIn.duplicate();
  }
  if (settings) return settings;
  throw new TypeError(
    "The client of redisCaches must come from createClient, createCluster or createSentinel of '@redis/client'.",
  );
}

function endpointOf(blank: Client, settings: Settings): Endpoint {
  const { host = 'localhost', port = 6379, path, tls } = settings.socket ?? {};
  // Node sends no server name by itself, and a proxy in front of many servers chooses by it.
  const socket = { ...(tls && !isIP(host) && { servername: host }), ...settings.socket, ...PLAIN_SOCKET };
  return {
    address: path ?? `${host}:${port}`,
    client: (signal) =>
      blank.duplicate({ ...settings, ...PLAIN, url: undefined, socket: { ...socket, signal } } as never) as Client,
  };
}

function redacting(parts: readonly (Settings | undefined)[]): Server['redact'] {
  const passwords = parts
    .flatMap((part) => [part?.password, part?.url && /:([^:@/]+)@/.exec(part.url)?.[1]])
    .filter((password) => password !== undefined && password !== '') as string[];
  return (message) =>
    passwords.reduce((text, password) => text.replaceAll(password, '***'), message.replace(/, with args.*/s, ''));
}

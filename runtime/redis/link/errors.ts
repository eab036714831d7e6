/** Redis is away. Nothing more needs to be reported. */
export class Unavailable extends Error {
  /** Set where the connection is only slow: the answer that the caller no longer waits for. */
  readonly late: Promise<unknown> | undefined;

  constructor(late?: Promise<unknown>) {
    super('Redis is unavailable');
    this.late = late;
  }
}

/** The server has turned one command down, and goes on with the others. It has been reported. */
export class Refused extends Error {}

/** In a cluster, another master has the key: from now on, or for this command alone while its slot is being moved. */
export class Redirected extends Refused {
  readonly isLasting: boolean;
  readonly slot: number;
  readonly host: string;
  readonly port: number;

  constructor([message, kind, slot, host, port]: RegExpExecArray) {
    super(message);
    this.isLasting = kind === 'MOVED';
    this.slot = Number(slot);
    this.host = host!;
    this.port = Number(port);
  }
}

/** Whether the link has dealt with an error, so that it needs no report of its own. */
export function isLinkError(error: unknown): boolean {
  return error instanceof Unavailable || error instanceof Refused;
}

/** The next step for some of the server's refusals, as a sentence with a space before it. */
export function remedy(reason: string): string {
  if (/^(MOVED|ASK) /.test(reason)) return ' It is a node of a cluster: give redisCaches a client from createCluster.';
  if (/NOPERM|\bACL\b|user executing/.test(reason)) return " The user needs the ACL rule in Prewire's docs/redis.md.";
  return '';
}

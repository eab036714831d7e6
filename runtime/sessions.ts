import { toMilliseconds } from './cache/duration.js';
import type { SessionOptions } from './context.js';
import type { Cell } from './generated/cells.js';
import { close, fail, together, type Owner } from './generated/start.js';

/** A request or a session, with the beans made for it so far. */
export interface Lifetime extends Owner {
  /** By the order in which the plan declares the scoped beans. */
  readonly cells: (Cell | undefined)[];
}

interface Session extends Lifetime {
  readonly id: string;
  requests: number;
  timer?: ReturnType<typeof setTimeout>;
}

export interface Sessions {
  enter(id: string): Lifetime;
  leave(session: Lifetime): Promise<void> | void;
  end(id: string): Promise<void>;
  close(): Promise<void>;
}

/** Keeps the sessions of one context. One that a request is using never expires, and does not count against `max`. */
export function createSessions(
  outside: <T>(work: () => T) => T,
  { max = 10_000, idle = '30m', onError = console.error }: SessionOptions = {},
): Sessions {
  if (!Number.isInteger(max) || max < 1) fail('sessions.max must be a whole number, at least 1');
  // A longer delay would make a timer fire at once.
  const lifetime = Math.min(toMilliseconds(idle, 'sessions.idle'), 2 ** 31 - 1);
  const busy = new Map<string, Session>();
  /** The longest idle comes first. */
  const resting = new Map<string, Session>();
  /** Every session that is not closed yet, ended or not. */
  const unclosed = new Map<Session, Promise<void> | undefined>();

  const shut = (session: Session): Promise<void> => {
    const closing = unclosed.get(session) ?? close(session).finally(() => unclosed.delete(session));
    unclosed.set(session, closing);
    return closing;
  };
  const wake = (id: string): Session | undefined => {
    const session = resting.get(id);
    clearTimeout(session?.timer);
    resting.delete(id);
    return session;
  };
  const expire = (id: string): void => void shut(wake(id)!).catch(onError);
  const rest = (session: Session): void => {
    // The timer must not keep the request that set it, or the process, alive.
    session.timer = outside(() => setTimeout(expire, lifetime, session.id).unref());
    resting.set(session.id, session);
    if (resting.size > max) expire(resting.keys().next().value!);
  };

  return {
    enter(id) {
      const session = busy.get(id) ?? wake(id) ?? { id, requests: 0, closers: [], cells: [] };
      session.requests++;
      busy.set(id, session);
      unclosed.set(session, undefined);
      return session;
    },
    leave(left) {
      const session = left as Session;
      if (--session.requests) return;
      if (busy.get(session.id) !== session) return shut(session);
      busy.delete(session.id);
      if (session.cells.length) rest(session);
      else unclosed.delete(session);
    },
    async end(id) {
      // A busy session closes when its last request leaves; waiting for that here could be waiting for the caller.
      busy.delete(id);
      const session = wake(id);
      if (session) await shut(session);
    },
    async close() {
      busy.clear();
      for (const id of resting.keys()) wake(id);
      const results = await Promise.allSettled([...unclosed.keys()].map(shut));
      const errors = results.flatMap((result) => (result.status === 'rejected' ? result.reason.errors : []));
      if (errors.length) throw together(errors);
    },
  };
}

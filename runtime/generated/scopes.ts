import { AsyncLocalStorage } from 'node:async_hooks';
import type { SessionOptions } from '../context.js';
import { Roster, type Placed } from '../roster.js';
import { createSessions, type Lifetime } from '../sessions.js';
import type { AsyncCell, Cell, OnceCell } from './cells.js';
import { abandon, close, drain, fail, together, type Owner, type Run } from './start.js';

/** It has a place among the open requests until it has been closed. */
interface Request extends Lifetime, Placed {
  readonly session: Lifetime | undefined;
  closing: Promise<void> | undefined;
  /** The request in which it was opened. */
  readonly outer: Request | undefined;
  /** Lets the context go. */
  readonly release: () => void;
  /** How many of the loads that it started are under way. Its beans stay open for them. */
  loads: number;
  /** Its own work is over, and only loads keep it open. */
  lingers: boolean;
}

/** Declares a bean that has one cell in each request or session. */
export type Scoped = (scope: 'request' | 'session', name: string, makeCell: (owner: Owner) => Cell) => ScopedCell;

type ScopedCell = AsyncCell & OnceCell<unknown>;

/** Gives a context its requests and sessions. */
export function scopes(run: Run, options?: SessionOptions): Scoped {
  const { context } = run;
  const current = new AsyncLocalStorage<Request | undefined>();
  const sessions = createSessions((work) => current.run(undefined, work), options);
  const open = new Roster<Request>();
  const closedAtOnce = Promise.resolve();
  let closing: Promise<void> | undefined;
  let declared = 0;

  const holdContext = run.hold;

  /** Gives a promise only where there is something to wait for. */
  const finish = (request: Request): Promise<void> | undefined => {
    if (request.closing || request.closers.length > 0) {
      return inTurn([
        () => (request.closing ??= current.run(request, close, request)),
        () => request.session && sessions.leave(request.session),
        () => forget(request),
      ]);
    }
    request.closing = closedAtOnce;
    request.closed = true;
    const leaving = request.session && sessions.leave(request.session);
    return leaving ? inTurn([() => leaving, () => forget(request)]) : void forget(request);
  };
  const forget = (request: Request): unknown => open.delete(request) && request.release();
  const end = (request: Request): Promise<void> | undefined => {
    request.lingers = request.loads > 0;
    return request.lingers ? undefined : finish(request);
  };
  const endBadly = (request: Request, error: unknown): Promise<never> => abandon(end(request) ?? closedAtOnce, error);

  run.isStray = () => current.getStore()?.closing !== undefined;
  run.hold = () => {
    const release = holdContext();
    const request = current.getStore();
    if (!request || request.closing) return release;
    request.loads++;
    return () => {
      // The request's caller has its result by now, and cannot be told of a failure.
      if (--request.loads === 0 && request.lingers) finish(request)?.catch(options?.onError ?? console.error);
      release();
    };
  };

  /** Waits for the work under way, but not for the requests that are waiting for this very call. */
  const drainOthers = (): Promise<void> => {
    const callers: Request[] = [];
    for (let request = current.getStore(); request; request = request.outer) callers.push(request);
    return drain(run, () => callers.filter(isOpen).length);
  };

  const begin = (session: string | undefined): Request => {
    const caller = current.getStore();
    // A finished request must not be kept alive by those that its callbacks start.
    const outer = caller && isOpen(caller) ? caller : undefined;
    // A request under way may still open one of its own.
    if (closing && !outer) fail('The context is closed');
    const request: Request = {
      closers: [],
      cells: [],
      closed: false,
      closing: undefined,
      outer,
      session: session === undefined ? undefined : sessions.enter(session),
      release: holdContext(),
      loads: 0,
      lingers: false,
      place: -1,
    };
    open.add(request);
    return request;
  };

  // Not an async function: while an `AsyncLocalStorage` is in use, each promise costs as much as the rest of a request.
  context.runInRequest = <T>(work: () => T, given?: { session?: string }): Promise<Awaited<T>> => {
    let request: Request | undefined;
    try {
      const own = (request = begin(given?.session));
      return Promise.resolve(current.run(own, work)).then(
        (result) => end(own)?.then(() => result) ?? result,
        (error: unknown) => endBadly(own, error),
      ) as Promise<Awaited<T>>;
    } catch (error) {
      return request ? endBadly(request, error) : Promise.reject(error);
    }
  };
  context.endSession = sessions.end;

  // Requests and sessions use singletons, so they close before any of those, however late it was created.
  context.close = () =>
    (closing ??= inTurn([
      drainOthers,
      () => inTurn(open.toList().map((request) => () => (request.closing ??= close(request)))),
      sessions.close,
      () => close(run),
      () => current.disable(),
    ]));

  return (scope, name, makeCell) => {
    const index = declared++;
    const cell = (): ScopedCell => {
      const request = current.getStore();
      if (!request)
        fail(`Bean '${name}' has the ${scope} scope, but no request is open. Ask for it inside context.runInRequest()`);
      const lifetime = scope === 'request' ? request : request.session;
      if (!lifetime)
        fail(
          `Bean '${name}' has the session scope, but this request has no session. Pass { session: id } to runInRequest()`,
        );
      if (request.closed || lifetime.closed)
        fail(`Bean '${name}' was asked for after its ${scope} had ended. Await the work inside runInRequest()`);
      if (!lifetime.arrange) run.orderClosers?.(lifetime);
      return (lifetime.cells[index] ??= makeCell(lifetime)) as ScopedCell;
    };
    return { get: () => cell().get(), finished: () => cell().finished(), load: async () => cell().load() };
  };
}

function isOpen(request: Request): boolean {
  return request.place >= 0;
}

/** Runs every clean-up, and rejects with all their errors. */
async function inTurn(cleanUps: readonly (() => unknown)[]): Promise<void> {
  const errors: Error[] = [];
  for (const cleanUp of cleanUps) {
    try {
      await cleanUp();
    } catch (error) {
      errors.push(...(error as AggregateError).errors);
    }
  }
  if (errors.length) throw together(errors);
}

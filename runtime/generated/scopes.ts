import { AsyncLocalStorage } from 'node:async_hooks';
import type { SessionOptions } from '../context.js';
import { createSessions, type Lifetime } from '../sessions.js';
import type { AsyncCell, Cell, OnceCell } from './cells.js';
import { abandon, close, drain, fail, together, type Owner, type Run } from './start.js';

interface Request extends Lifetime {
  readonly session?: Lifetime;
  closing?: Promise<void>;
  /** The request in which it was opened. */
  readonly outer?: Request;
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
  const open = new Set<Request>();
  let closing: Promise<void> | undefined;

  const holdContext = run.hold;

  const finish = (request: Request): Promise<void> =>
    inTurn([
      () => (request.closing ??= current.run(request, close, request)),
      () => request.session && sessions.leave(request.session),
      () => open.delete(request) && request.release(),
    ]);
  const end = (request: Request): Promise<void> => {
    request.lingers = request.loads > 0;
    return request.lingers ? Promise.resolve() : finish(request);
  };

  run.isStray = () => current.getStore()?.closing !== undefined;
  run.hold = () => {
    const release = holdContext();
    const request = current.getStore();
    if (!request || request.closing) return release;
    request.loads++;
    return () => {
      // The request's caller has its result by now, and cannot be told of a failure.
      if (--request.loads === 0 && request.lingers) finish(request).catch(options?.onError ?? console.error);
      release();
    };
  };

  /** Waits for the work under way, but not for the requests that are waiting for this very call. */
  const drainOthers = (): Promise<void> => {
    const callers: Request[] = [];
    for (let request = current.getStore(); request; request = request.outer) callers.push(request);
    return drain(run, () => callers.filter((request) => open.has(request)).length);
  };

  context.runInRequest = async <T>(work: () => T, { session }: { session?: string } = {}): Promise<Awaited<T>> => {
    // A request under way may still open one of its own.
    if (closing && !open.has(current.getStore()!)) fail('The context is closed');
    const request: Request = {
      closers: [],
      cells: new Map(),
      // A finished request must not be kept alive by those that its callbacks start.
      outer: open.has(current.getStore()!) ? current.getStore() : undefined,
      session: session === undefined ? undefined : sessions.enter(session),
      release: holdContext(),
      loads: 0,
      lingers: false,
    };
    open.add(request);
    let result: Awaited<T>;
    try {
      result = await current.run(request, work);
    } catch (error) {
      return abandon(end(request), error);
    }
    await end(request);
    return result;
  };
  context.endSession = sessions.end;

  // Requests and sessions use singletons, so they close before any of those, however late it was created.
  context.close = () =>
    (closing ??= inTurn([
      drainOthers,
      () => inTurn([...open].map((request) => () => (request.closing ??= close(request)))),
      sessions.close,
      () => close(run),
      () => current.disable(),
    ]));

  return (scope, name, makeCell) => {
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
      let found = lifetime.cells.get(makeCell);
      if (!found) lifetime.cells.set(makeCell, (found = makeCell(lifetime)));
      return found as ScopedCell;
    };
    return { get: () => cell().get(), finished: () => cell().finished(), load: async () => cell().load() };
  };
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

import { AsyncLocalStorage } from 'node:async_hooks';
import type { SessionOptions } from '../context.js';
import { createSessions, type Lifetime } from '../sessions.js';
import type { AsyncCell, Cell, OnceCell } from './cells.js';
import { abandon, close, fail, together, type Owner, type Run } from './start.js';

interface Request extends Lifetime {
  readonly session?: Lifetime;
  closing?: Promise<void>;
  /** The request in which it was opened. */
  readonly outer?: Request;
}

/** How long a shutdown waits for the requests under way, in milliseconds. */
const GRACE = 5000;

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

  let onFinish: (() => void) | undefined;

  const finish = (request: Request): Promise<void> =>
    inTurn([
      () => (request.closing ??= current.run(request, close, request)),
      () => request.session && sessions.leave(request.session),
      () => open.delete(request) && onFinish?.(),
    ]);

  /** Waits for the requests under way, but not for those that are waiting for this very call. */
  const drain = (): Promise<void> => {
    const callers = new Set<Request>();
    for (let request = current.getStore(); request; request = request.outer) callers.add(request);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, GRACE);
      onFinish = () => {
        if (open.size > [...callers].filter((request) => open.has(request)).length) return;
        clearTimeout(timer);
        resolve();
      };
      onFinish();
    });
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
    };
    open.add(request);
    let result: Awaited<T>;
    try {
      result = await current.run(request, work);
    } catch (error) {
      return abandon(finish(request), error);
    }
    await finish(request);
    return result;
  };
  context.endSession = sessions.end;

  // Requests and sessions use singletons, so they close before any of those, however late it was created.
  const closeSingletons = context.close;
  context.close = () =>
    (closing ??= inTurn([
      drain,
      () => inTurn([...open].map((request) => () => (request.closing ??= close(request)))),
      sessions.close,
      closeSingletons,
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

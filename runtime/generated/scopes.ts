import { AsyncLocalStorage } from 'node:async_hooks';
import type { SessionOptions } from '../context.js';
import { createSessions, type Lifetime } from '../sessions.js';
import type { AsyncCell, Cell } from './cells.js';
import { abandon, close, fail, together, type Owner, type Run } from './start.js';

interface Request extends Lifetime {
  readonly session?: Lifetime;
}

/** Declares a bean that has one cell in each request or session. */
export type Scoped = (scope: 'request' | 'session', name: string, makeCell: (owner: Owner) => Cell) => AsyncCell;

/** Gives a context its requests and sessions. */
export function scopes(run: Run, options?: SessionOptions): Scoped {
  const { context } = run;
  const current = new AsyncLocalStorage<Request>();
  const sessions = createSessions(options);
  const open = new Set<Request>();
  let closing: Promise<void> | undefined;

  const finish = (request: Request): Promise<void> =>
    inTurn([
      // A shutdown may have closed it already.
      () => open.delete(request) && current.run(request, close, request),
      () => request.session && sessions.leave(request.session),
    ]);

  context.runInRequest = async <T>(work: () => T, { session }: { session?: string } = {}): Promise<Awaited<T>> => {
    if (closing) fail('The context is closed');
    const request: Request = {
      closers: [],
      cells: new Map(),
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
      ...[...open].map((request) => () => open.delete(request) && close(request)),
      sessions.close,
      closeSingletons,
      () => current.disable(),
    ]));

  return (scope, name, makeCell) => {
    const cell = (): AsyncCell => {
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
      return found as AsyncCell;
    };
    return { get: () => cell().get(), load: async () => cell().load() };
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

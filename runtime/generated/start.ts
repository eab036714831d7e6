import type { Context, ContextOptions } from '../context.js';

/** Something to do at shutdown, with the name of the bean that it is for. */
export type Closer = readonly [name: string, close: () => unknown];

/** What owns beans: a context, a request or a session. */
export interface Owner {
  readonly closers: Closer[];
  closed?: boolean;
  /** Puts the closers in order, where that is not simply the reverse of creation. */
  arrange?: (() => void) | undefined;
}

/** What a plan works with. */
export interface Run extends Owner {
  readonly context: Context;
  /** The bean being created, for the message if that fails. */
  at?: string;
  /** Answers `context.get`. */
  get?: (key: unknown) => unknown;
  /** How many requests and loads are under way. */
  busy: number;
  /** Called when one of them ends, while a shutdown waits. */
  onRelease?: () => void;
  /** Keeps the context, and the caller's request, open until the function that it gives is called. */
  hold(): () => void;
  /** Whether the caller's request has ended. Only a plan with request or session beans can tell. */
  isStray?(): boolean;
  /** Gives an owner its `arrange`, where the plan needs one. */
  orderClosers?(owner: Owner): void;
}

/** How long a shutdown waits for the work under way, in milliseconds. */
const GRACE = 5000;

/** The code that the compiler writes in place of a configuration. */
export type Plan = (run: Run, options?: ContextOptions) => Promise<void>;

/** Runs a plan; if it fails, closes what it had opened. */
export async function start(plan: Plan, options?: ContextOptions): Promise<Context> {
  let closing: Promise<void> | undefined;
  const context: Context = {
    get: (key) => (run.closed ? fail('The context is closed') : run.get!(key)) as never,
    autowire: () => fail('autowire() ran without being compiled by Prewire'),
    // A plan with request or session beans replaces these three, and `hold`.
    async runInRequest<T>(work: () => T): Promise<Awaited<T>> {
      // Held only from here, so that a request which begins by closing the context does not wait for itself.
      const result = work();
      const release = run.hold();
      try {
        return await result;
      } finally {
        release();
      }
    },
    endSession: async () => {},
    close: () => (closing ??= run.busy ? drain(run, () => 0).then(() => close(run)) : close(run)),
    [Symbol.asyncDispose]: () => context.close(),
  };
  const release = (): void => (run.busy--, run.onRelease?.());
  const run: Run = { context, closers: [], busy: 0, hold: () => (run.busy++, release) };
  try {
    await plan(run, options);
  } catch (cause) {
    await abandon(context.close(), run.at ? failure(run.at, 'start', cause) : cause);
  }
  // `prewire run --watch` listens here, to close the context before a restart.
  (globalThis as Record<symbol, (context: Context) => void>)[Symbol.for('prewire.started')]?.(context);
  return context;
}

/** Waits until no more work is under way than `spared` counts, or the grace is over. */
export function drain(run: Run, spared: () => number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, GRACE);
    (run.onRelease = () => run.busy > spared() || resolve(clearTimeout(timer)))();
  });
}

/** Runs every closer, last first, also those added meanwhile. Rejects with all that they threw. */
export async function close(owner: Owner): Promise<void> {
  const errors: Error[] = [];
  for (let closer; owner.arrange?.(), (closer = owner.closers.pop());) {
    try {
      await closer[1]();
    } catch (cause) {
      errors.push(failure(closer[0], 'close', cause));
    }
  }
  owner.closed = true;
  if (errors.length) throw together(errors);
}

/** Waits for a clean-up, then throws the error that caused it, along with the clean-up's own. */
export async function abandon(cleanUp: Promise<void>, error: unknown): Promise<never> {
  throw await cleanUp.then(
    () => error,
    (more: AggregateError) => together([error as Error, ...more.errors], { cause: (error as Error)?.cause ?? error }),
  );
}

/** One error for several. */
export function together(errors: Error[], options?: ErrorOptions): AggregateError {
  return new AggregateError(errors, errors.map(messageOf).join('\n'), options);
}

/** An error that names the bean, followed by the cause's own message. */
export function failure(name: string, action: string, cause: unknown): Error {
  return new Error(`Bean '${name}' failed to ${action}: ${messageOf(cause)}`, { cause });
}

/** `throw`, as an expression. */
export function fail(message: string): never {
  throw new Error(message);
}

/** The answer to a look-up that the plan has no bean for. */
export function noBean(key: unknown): never {
  return fail(`This context has no bean for ${(key as { name?: string })?.name ?? key}`);
}

function messageOf(error: unknown): unknown {
  return (error as Error | undefined)?.message ?? String(error);
}

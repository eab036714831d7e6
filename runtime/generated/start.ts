/** Something to do at shutdown, with the name of the bean that it is for. */
export type Closer = readonly [name: string, close: () => unknown];

/** Runs every closer, last first, also those added meanwhile, and returns what they threw. */
export async function closeAll(closers: Closer[]): Promise<Error[]> {
  const errors: Error[] = [];
  for (let closer; (closer = closers.pop());) {
    try {
      await closer[1]();
    } catch (cause) {
      errors.push(failure(`Bean '${closer[0]}' failed to close`, cause));
    }
  }
  return errors;
}

/** An error that says what failed, followed by the cause's own message. */
export function failure(what: string, cause: unknown): Error {
  return new Error(`${what}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
}

/** Hands on a failure that no caller will see. It never throws, since it runs where nothing would catch. */
export function report(onError: ((error: Error) => void) | undefined, error: Error): void {
  const print = (): void => console.error(`prewire: ${error.message}`);
  if (!onError) return print();
  try {
    Promise.resolve(onError(error)).catch(print);
  } catch {
    print();
  }
}

/** An error that says what went wrong, followed by the cause's own message. */
export function failure(what: string, cause: unknown): Error {
  return new Error(`${what}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
}

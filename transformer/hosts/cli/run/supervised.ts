/** The process in which `prewire run --watch` runs the program. */
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { startProgram, type CheckedProgram } from './program.js';

/** How long a program's own signal handler has to itself, before its contexts are closed for it. */
const ownHandlerMs = 2000;

interface Closable {
  close(): Promise<void>;
}

function serve(): void {
  const contexts: Closable[] = [];
  Reflect.set(globalThis, Symbol.for('prewire.started'), (context: Closable) => contexts.push(context));

  const exit = process.exit.bind(process);
  let stopping = false;

  /**
   * Ctrl-C comes twice and in either order: from the terminal, and through the watch. Whichever is first runs the
   * program's handlers, and the other does nothing.
   */
  async function stop(signal: NodeJS.Signals, isDelivered: boolean): Promise<void> {
    if (stopping) return;
    stopping = true;
    const handlers = process.listeners(signal).filter((listener) => listener !== onSignal);
    await new Promise<void>((done) => {
      // A program that exits without closing must not skip what follows.
      process.exit = (() => done()) as typeof process.exit;
      if (handlers.length === 0) return done();
      process.once('beforeExit', () => done());
      setTimeout(done, ownHandlerMs).unref();
      if (isDelivered) return;
      process.emit(signal, signal);
      for (const handler of handlers) process.off(signal, handler);
    });
    for (let context; (context = contexts.pop());) await context.close().catch(console.error);
    exit();
  }

  const onSignal = (signal: NodeJS.Signals) => stop(signal, true);
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, onSignal);

  const pipe = new Socket({ fd: 3 });
  const lines = createInterface({ input: pipe });
  lines.on('error', () => stop('SIGTERM', false));
  lines.once('close', () => stop('SIGTERM', false));
  lines.once('line', (line) => {
    pipe.unref();
    lines.once('line', (signal) => stop(signal as NodeJS.Signals, false));
    startProgram(JSON.parse(line) as CheckedProgram);
  });
}

serve();

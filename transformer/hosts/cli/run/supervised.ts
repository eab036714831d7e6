/** The process in which `prewire run --watch` runs the program. */
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { startProgram, type Program } from './program.js';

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

  /** `delivered` is the signal that the program's handlers are about to get anyway, as on Ctrl-C. */
  async function stop(delivered?: NodeJS.Signals): Promise<void> {
    if (stopping) return;
    stopping = true;
    if (process.listeners(delivered ?? 'SIGTERM').some((listener) => listener !== stop)) {
      await new Promise<void>((done) => {
        // A handler that exits without closing must not skip what follows.
        process.exit = (() => done()) as typeof process.exit;
        process.once('beforeExit', () => done());
        setTimeout(done, ownHandlerMs).unref();
        if (!delivered) process.emit('SIGTERM', 'SIGTERM');
      });
    }
    for (let context; (context = contexts.pop());) await context.close().catch(console.error);
    exit();
  }

  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, stop);

  const pipe = new Socket({ fd: 3 });
  const lines = createInterface({ input: pipe });
  lines.on('error', () => stop());
  lines.once('close', () => stop());
  lines.once('line', (line) => {
    pipe.unref();
    startProgram(JSON.parse(line) as Program);
  });
}

serve();

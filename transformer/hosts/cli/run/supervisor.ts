import { spawn } from 'node:child_process';
import type { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { CheckedProgram } from './program.js';

const closeLimitSeconds = 10;

/** Keeps at most one process running a program. */
export interface Supervisor {
  /** Starts the program once the previous one has ended. Of several that wait, only the last is started. */
  restart(program: CheckedProgram): void;
  /** Ends the program, whose own handlers hear `signal`. */
  stop(signal: StopSignal): Promise<void>;
}

type StopSignal = 'SIGINT' | 'SIGTERM';
type Stop = (signal: StopSignal) => Promise<void>;

export function supervise(): Supervisor {
  let stopRunning: Stop | undefined;
  let wanted: CheckedProgram | undefined;

  return {
    async restart(program) {
      wanted = program;
      if (stopRunning) {
        console.error('prewire: Restarting.');
        await stopRunning('SIGTERM');
      }
      if (wanted === program) stopRunning = launch(program);
    },
    async stop(signal) {
      wanted = undefined;
      await stopRunning?.(signal);
    },
  };
}

/**
 * The program goes down a pipe as one line, and a second line, or the end of that pipe, asks it to close. Unlike a
 * signal, this works on Windows, and when the watch itself is killed.
 */
function launch(program: CheckedProgram): Stop {
  const script = fileURLToPath(new URL('./supervised.js', import.meta.url));
  const child = spawn(process.execPath, [script], { stdio: ['inherit', 'inherit', 'inherit', 'pipe'] });
  const pipe = child.stdio[3] as Writable;
  let stopping = false;

  // The pipe breaks when the program ends first, which is reported below.
  pipe.on('error', () => {});
  pipe.write(`${JSON.stringify(program)}\n`);
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(`could not start: ${error.message}`));
    child.on('exit', (code, signal) => resolve(code === 0 ? 'ended' : `ended with ${signal ?? `code ${code}`}`));
  }).then((how) => {
    if (!stopping) console.error(`prewire: The program ${how}. Watching for changes.`);
  });

  return async (signal) => {
    if (stopping) return ended;
    stopping = true;
    pipe.end(`${signal}\n`);
    const timer = setTimeout(() => {
      console.error(`prewire: The program has not closed within ${closeLimitSeconds} seconds, and is killed.`);
      child.kill('SIGKILL');
    }, closeLimitSeconds * 1000);
    await ended;
    clearTimeout(timer);
  };
}

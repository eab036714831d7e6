import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { noteDiagnostics } from './observed.js';

/**
 * Starts a command. `output` holds both streams so far, `waitFor(pattern)` resolves with the text from the end of
 * the last match to the end of the next, and `ended` with `{ status, signal, stdout, stderr, output }`.
 * An `env` entry that is `undefined` is removed. The command is killed after `timeout` milliseconds.
 */
export function start(command, args, { cwd, env, timeout = 180_000 } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const seen = { stdout: '', stderr: '', output: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
      seen.output += text;
    });
  }

  const kill = () => child.kill('SIGKILL');
  const timer = setTimeout(kill, timeout);
  process.setMaxListeners(0).on('exit', kill);
  let hasEnded = false;
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...seen }));
  }).finally(() => {
    hasEnded = true;
    noteDiagnostics(seen.output);
    clearTimeout(timer);
    process.off('exit', kill);
  });

  let consumed = 0;
  return {
    child,
    ended,
    get output() {
      return seen.output;
    },
    async waitFor(pattern, limit = 60_000) {
      const expression = typeof pattern === 'string' ? new RegExp(pattern.replace(/\W/g, '\\$&')) : pattern;
      for (const deadline = Date.now() + limit; ; await sleep(10)) {
        const fresh = seen.output.slice(consumed);
        const match = expression.exec(fresh);
        if (match) {
          const end = match.index + match[0].length;
          consumed += end;
          return fresh.slice(0, end);
        }
        if (hasEnded || Date.now() > deadline) throw new Error(`${pattern} never came. The output:\n${seen.output}`);
      }
    },
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}

/** Runs a command to its end, whatever its exit status. */
export function run(command, args, options) {
  return start(command, args, options).ended;
}

/** Runs a command, and throws its output unless it succeeds. */
export async function runOrThrow(command, args, options) {
  const result = await run(command, args, options);
  if (result.status === 0) return result;
  throw new Error(`${[command, ...args].join(' ')} ended with ${result.status ?? result.signal}:\n${result.output}`);
}

/** Makes a function that runs async jobs in the order given, at most `limit` at a time. */
export function limiter(limit) {
  const waiting = [];
  let running = 0;
  return async (job) => {
    if (running < limit) running++;
    else await new Promise((resolve) => waiting.push(resolve));
    try {
      return await job();
    } finally {
      if (waiting.length > 0) waiting.shift()();
      else running--;
    }
  };
}

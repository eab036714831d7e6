import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { foldersUpFrom, readText, statOf } from '../files.js';
import { writeAll } from '../output/write.js';
import { stampOf } from '../project/disk.js';
import { otherRuntime } from '../runtimes.js';
import { versionOf } from '../version.js';

/** Texts on disk, which processes share. Whatever goes wrong in here is only a miss. */
export interface Store {
  /** The text that was last written under `name`, if that was with this `key`. */
  read(name: string, key: string): string | undefined;
  write(name: string, key: string, text: string): void;
  /** Runs `work` once no other process is doing the work of that name, or that has gone on for too long. */
  inTurn<Result>(name: string, work: () => Result): Result;
}

const NO_STORE: Store = { read: () => undefined, write() {}, inTurn: (_, work) => work() };

/** Longer than a build takes. A process on another machine, or one whose number was reused, cannot be asked. */
const patienceMs = 120_000;
const pollMs = 25;

export function digestOf(text: string | Uint8Array): string {
  return createHash('sha256').update(text).digest('base64url');
}

/** The store in the nearest `node_modules` at or above a folder. `PREWIRE_CACHE` names another place, or is `0` for none. */
export function openStore(from: string): Store {
  const named = process.env['PREWIRE_CACHE'];
  const modules = foldersUpFrom(from)
    .map((above) => join(above, 'node_modules'))
    .find((path) => statOf(path)?.isDirectory());
  const folder = named ? named !== '0' && resolve(named) : modules && join(modules, '.cache/prewire');
  if (!folder) return NO_STORE;
  const tools = toolsInUse();
  // A name has one file, so the store grows with the project and not with its edits.
  const fileOf = (name: string) => join(folder, digestOf(name).slice(0, 32));
  const sealOf = (key: string, text: string) => digestOf(`${tools}\0${key}\0${text}`);

  return {
    read(name, key) {
      const entry = readText(fileOf(name)) ?? '';
      const [seal, text] = [entry.slice(0, entry.indexOf('\n')), entry.slice(entry.indexOf('\n') + 1)];
      return seal === sealOf(key, text) ? text : undefined;
    },
    write: (name, key, text) => void writeAll([{ path: fileOf(name), text: `${sealOf(key, text)}\n${text}` }]),
    inTurn(name, work) {
      const lock = `${fileOf(name)}.lock`;
      const isOurs = take(lock);
      while (!isOurs && isHeld(lock)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pollMs);
      try {
        return work();
      } finally {
        if (isOurs) release(lock);
      }
    },
  };
}

/** Builds of Prewire between two releases have one version, so the stamp of the installed compiler counts too. */
export function toolsInUse(): string {
  const compiler = fileURLToPath(new URL('../../compile.js', import.meta.url));
  const versions = ['prewire', 'typescript', 'esbuild'].map(versionOf);
  return [...versions, stampOf(statOf(compiler)), process.env['PREWIRE_TYPESCRIPT'], otherRuntime()].join();
}

/** Two processes that both clear a dead one's lock may both do the work, which costs only time. */
function take(lock: string): boolean {
  try {
    mkdirSync(dirname(lock), { recursive: true });
    if (statOf(lock) && !isHeld(lock)) release(lock);
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch {
    return false;
  }
}

function release(lock: string): void {
  try {
    rmSync(lock);
  } catch {
    // It is gone already, or will be taken for dead.
  }
}

function isHeld(lock: string): boolean {
  const [stats, owner] = [statOf(lock), readText(lock)];
  const age = Math.abs(Date.now() - (stats?.mtimeMs ?? 0));
  if (owner === undefined || age > patienceMs) return false;
  // It is empty between its making and its first write.
  if (!/^[1-9]\d*$/.test(owner)) return age < 1000;
  try {
    return process.kill(Number(owner), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

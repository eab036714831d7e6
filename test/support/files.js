import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of the checkout. */
export const root = path.resolve(fileURLToPath(import.meta.url), '../../..');

/** Writes `{ 'src/a.ts': text }` below a folder. A plain object is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, isRaw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
}

/** The files below a folder, as sorted relative paths with forward slashes. */
export function listFiles(folder, skipFolder = () => false) {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      if (!entry.isDirectory()) return [entry.name];
      if (skipFolder(entry.name)) return [];
      return listFiles(path.join(folder, entry.name), skipFolder).map((file) => `${entry.name}/${file}`);
    })
    .toSorted();
}

/** A new folder outside the checkout, removed when the process ends. */
export function temporaryFolder(parent = os.tmpdir()) {
  fs.mkdirSync(parent, { recursive: true });
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(parent, 'prewire-')));
  process.setMaxListeners(0).on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A new folder inside the checkout, where `prewire` resolves to this package. Removed when the process ends. */
export function scratchFolder() {
  return temporaryFolder(path.join(root, '.tmp'));
}

/** Copies a tree by hard links where the file system allows, so never write into the copy. What is there already stays. */
export function linkTree(from, to) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (fs.lstatSync(target, { throwIfNoEntry: false })) continue;
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    else if (fs.statSync(source).dev === fs.statSync(to).dev) fs.linkSync(source, target);
    else fs.copyFileSync(source, target);
  }
}

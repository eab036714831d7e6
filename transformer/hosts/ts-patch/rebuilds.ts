import type TypeScript from 'typescript';
import { isSourceName } from '../../driver/files.js';
import type { Output } from '../../driver/output/emit.js';
import {
  isServed,
  type EmittingProgram,
  type Ts,
  type VersionedFile,
  type WatchingHost,
} from '../../driver/typescript-internals.js';
import { digest } from '../../library/format.js';

const mark = '+prewire.';

/** Whether `--incremental`, `--build` or `--watch` is behind this program. */
export function isIncremental(program: EmittingProgram): boolean {
  const file: VersionedFile | undefined = program.getSourceFiles()[0];
  return file?.version !== undefined && !isServed(file);
}

/**
 * An incremental build emits a file again when its version changes, and takes the hash of the text for the version.
 * Adding what Prewire generates for the file makes that true also where the cause lies in another file.
 */
export function reviseVersions(ts: Ts, program: EmittingProgram, output: Output | undefined): void {
  const files: VersionedFile[] = program.getSourceFiles().filter((file) => ts.sourceFileMayBeEmitted(file, program));
  // After an error nothing is written, so the rest can wait for a compile that succeeds.
  for (const [index, file] of (output ? files : files.slice(0, 1)).entries()) {
    // Any emit writes the metadata, so it is enough that the first file depends on it. That this file's version never
    // equals its text's also keeps a watch from taking the program for up to date when `extraWatches` wakes it.
    const shared = index === 0 && [output !== undefined, output?.library?.text];
    const generated = [output?.edits.get(file.fileName)?.code, output?.library?.stampOf(file), shared];
    const [ofText] = (file.version ?? '').split(mark);
    file.version = generated.some(Boolean) ? ofText + mark + digest(generated) : ofText;
  }
}

/** Makes a function that points `tsc --watch` at what TypeScript cannot know to matter. */
export function extraWatches(ts: Ts, host: WatchingHost) {
  const watchers = new Map<string, TypeScript.FileWatcher>();
  const rebuild = () => host.onInvalidatedResolution?.();
  let latest: EmittingProgram | undefined;
  // TypeScript watches the program's own files, and the build's output may land in a scanned folder.
  const onEntry = (name: string) => {
    if (isSourceName(name) ? !latest?.getSourceFile(name) : isVisibleFolder(name)) rebuild();
  };
  const isVisibleFolder = (name: string) => !/\/(\.[^/]*|node_modules)$/.test(name) && ts.sys.directoryExists(name);

  return (program: EmittingProgram, folders: readonly string[], files: readonly string[]): void => {
    if (!host.onInvalidatedResolution) return;
    latest = program;
    const wanted = new Set([...folders, ...files]);
    for (const [path, watcher] of watchers) {
      if (wanted.has(path)) continue;
      watcher.close();
      watchers.delete(path);
    }
    for (const path of wanted) {
      if (watchers.has(path)) continue;
      const watcher = files.includes(path)
        ? ts.sys.watchFile?.(path, rebuild)
        : ts.sys.watchDirectory?.(path, onEntry, true);
      if (watcher) watchers.set(path, watcher);
    }
  };
}

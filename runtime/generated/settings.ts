import type { SettingsFile, SettingsOptions } from '../settings/options.js';
import { resolveSettings, type Wanted } from '../settings/resolve.js';
import { fromValue } from '../settings/source.js';
import { treeSource } from '../settings/tree.js';
import { environmentSource } from '../settings/variables.js';

/**
 * The value of each wanted setting, in order; `undefined` for an absent optional one. The result is a promise only
 * where there are files to read. All faults are thrown together, as one error.
 */
export function readSettings(
  options: SettingsOptions | undefined,
  wanted: readonly Wanted[],
): unknown[] | Promise<unknown[]> {
  const sources = [
    treeSource('properties', fromValue(options?.properties)),
    environmentSource(options?.env ?? globalThis.process?.env ?? {}),
  ];
  const files = [options?.files ?? []].flat();
  if (files.length === 0) return resolveSettings(sources, wanted);
  return Promise.all(files.map(read)).then((results) => {
    const faults = results.flatMap((result) => (result && 'fault' in result ? [result.fault] : []));
    const parsed = results.flatMap((result) => (result && 'find' in result ? [result] : []));
    return resolveSettings([...sources, ...parsed.reverse()], wanted, faults);
  });
}

/** A path in place of a file is an easy slip where nothing checks types. */
async function read(file: SettingsFile, position: number): ReturnType<SettingsFile['~read']> {
  if (typeof file?.['~read'] === 'function') return file['~read']();
  return { fault: `files[${position}] is not a settings file; make it with envFile, jsonFile or yamlFile` };
}

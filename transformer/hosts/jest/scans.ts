import { dirname } from 'node:path';
import { fixedPart } from '../../driver/config/tsconfig.js';
import { absolute, isInstalled, isSourceName } from '../../driver/files.js';
import { findFile } from '../../driver/modules/resolve.js';
import { listFiles } from '../../driver/project/disk.js';
import { versionOf } from '../../driver/version.js';
import { specifierOf, spelled } from '../../model/paths.js';

const scan = /\bComponentScan\s*\(([^)]*)\)/g;

/**
 * Jest chooses the tests for `--watch` and `--findRelatedTests` by imports, and nothing need import a scanned bean. It
 * asks here before anything is compiled, so this goes by the text, and errs towards more files.
 */
export function extract(code: string, file: string, importsIn: (code: string) => Set<string>): Set<string> {
  const scans = isSourceName(file) && !isInstalled(file) ? [...code.matchAll(scan)] : [];
  const places = scans.flatMap(([, args]) => {
    const patterns = [...args!.matchAll(/(['"`])([^!].*?)\1/g)].map((match) => match[2]!);
    return (patterns.length > 0 ? patterns : ['.']).map((pattern) => fixedPart(absolute(dirname(file), pattern)));
  });
  const scanned = [
    ...listFiles({ folders: places, names: /\.[cm]?tsx?$/ }),
    ...places.flatMap((place) => findFile(place) ?? []),
  ];
  const beans = scanned.filter((each) => !/[._-](?:test|spec)\.\w+$/.test(each));
  return new Set([...importsIn(code), ...beans.map((each) => specifierOf(each, spelled(file)))]);
}

export function getCacheKey(): string {
  return versionOf();
}

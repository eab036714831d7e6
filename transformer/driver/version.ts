import { createRequire } from 'node:module';

/** The version of Prewire, or of a package that it depends on. */
export function versionOf(name = 'prewire'): string {
  return (createRequire(import.meta.url)(`${name}/package.json`) as { version: string }).version;
}

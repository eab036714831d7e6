import { versionOf } from '../../driver/version.js';

/** Bad input gives diagnostics, so whatever is thrown is Prewire's own fault. Returns the exit code. */
export function reportCrash(error: unknown): number {
  console.error(
    'prewire: internal error. This is a bug in Prewire, not in your program. Please report it with the lines below.\n' +
      `Prewire ${versionOf()}, Node ${process.versions.node}, ${process.platform}`,
  );
  console.error(error);
  return 70;
}

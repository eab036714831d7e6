import type { HostTraits } from '../../model/host.js';

/** The options of one output of Rollup's, or of Rolldown's, that decide whether it can be several files. */
interface Output {
  readonly file?: string;
  readonly format?: string;
  readonly inlineDynamicImports?: boolean;
  readonly codeSplitting?: unknown;
}

/** The traits of a build by Rollup or Rolldown. Without `outputs`, it is taken to write a single file. */
export function bundleTraits(meta: object, outputs: Output | readonly Output[] | undefined): HostTraits {
  const { rollupVersion = '', rolldownVersion } = meta as { rollupVersion?: string; rolldownVersion?: string };
  const [major = 0, minor = 0] = rollupVersion.split('.').map(Number);
  // Earlier versions write chunks that wait for the entry, while its top-level `await` waits for them.
  const isSafe = rolldownVersion !== undefined || major > 4 || (major === 4 && minor >= 53);
  const all = [outputs ?? []].flat();
  const splits = ({ file, format = 'es', inlineDynamicImports, codeSplitting }: Output) =>
    !file && !inlineDynamicImports && codeSplitting !== false && format !== 'iife' && format !== 'umd';
  return { keepsNames: 'decorated', lateModules: isSafe && all.length > 0 && all.every(splits) ? 'chunk' : 'at-once' };
}

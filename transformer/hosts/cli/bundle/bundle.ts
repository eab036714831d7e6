import { build as esbuild, type BuildOptions, type Plugin } from 'esbuild';
import { resolve } from 'node:path';
import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { isSourceName, packageType } from '../../../driver/files.js';
import { sourceOf } from '../../../driver/modules/edited.js';
import { fromEsbuild, isEsbuildFailure } from '../../../driver/modules/esbuild-errors.js';
import { esbuildLoad, typeScriptFiles } from '../../../driver/modules/esbuild-load.js';
import type { OutputFile } from '../../../driver/output/write.js';
import type { Build } from '../../../driver/project/project.js';
import { hasForeignDecorators } from '../../../model/modules.js';
import { asyncCommonJs, commonJs, esModule } from './formats.js';
import { installedPackages } from './packages.js';

export type Format = 'esm' | 'cjs';

export interface BundleOptions {
  readonly entry: string;
  readonly outfile: string;
  readonly format: Format | undefined;
  readonly minify: boolean;
  readonly external: readonly string[];
}

export interface Bundle {
  readonly diagnostics: readonly Diagnostic[];
  readonly files: readonly OutputFile[];
  readonly inputs: readonly string[];
  /** The packages that were left out because they are native. */
  readonly natives: readonly string[];
}

/** Bundles a build that has no errors for Node, in memory. */
export async function bundle(build: Build, options: BundleOptions): Promise<Bundle> {
  const { entry, outfile } = options;
  const natives = new Set<string>();
  const isDecorated = hasForeignDecorators(build.compilation!.model.modules);

  const attempt = (format: BuildOptions) =>
    esbuild({
      entryPoints: [entry],
      outfile,
      bundle: true,
      platform: 'node',
      target: 'node20.19',
      minify: options.minify,
      external: [...options.external],
      tsconfig: build.tsconfig?.file,
      sourcemap: 'linked',
      logLevel: 'silent',
      ...format,
      write: false,
      metafile: true,
      plugins: [editedSources(build), ...(format.plugins ?? []), installedPackages(outfile, natives, isDecorated)],
    });

  try {
    const { outputFiles, metafile } = await ((options.format ?? formatOf(outfile)) === 'esm'
      ? attempt(esModule)
      : attempt(commonJs).catch((error: unknown) => {
          const awaits = isEsbuildFailure(error) && error.errors.some(({ text }) => text.startsWith('Top-level await'));
          return awaits ? attempt(asyncCommonJs(sourceOf(build, entry))) : Promise.reject(error);
        }));
    const inputs = Object.keys(metafile.inputs).map((input) => resolve(input));
    return { diagnostics: [], files: outputFiles, inputs, natives: [...natives].sort() };
  } catch (error) {
    // An error with a `detail` was thrown by one of our plugins.
    if (!isEsbuildFailure(error) || error.errors.some(({ detail }) => detail)) throw error;
    const diagnostics = error.errors.map((message) => fromEsbuild(message, (file) => sourceOf(build, file)));
    return { diagnostics, files: [], inputs: [], natives: [] };
  }
}

/** What Node takes the file for. */
function formatOf(outfile: string): Format {
  if (/\.[cm]js$/.test(outfile)) return outfile.endsWith('.mjs') ? 'esm' : 'cjs';
  return packageType(outfile) === 'module' ? 'esm' : 'cjs';
}

function editedSources(build: Build): Plugin {
  return {
    name: 'prewire',
    setup: ({ onLoad }) =>
      onLoad({ filter: typeScriptFiles, namespace: 'file' }, ({ path }) =>
        isSourceName(path) ? esbuildLoad(sourceOf(build, path), true) : undefined,
      ),
  };
}

/** One bundle holds both ES modules and CommonJS, so each format supplies the names that only the other has. */
import type { BuildOptions, Plugin } from 'esbuild';
import { dirname } from 'node:path';
import type { ModuleSource } from '../../../driver/modules/source.js';

/** Defines `__prewirePlace(path)`: what `import.meta` holds for a file, given by its path from the bundle's folder. */
const placeFrom = (folder: string) =>
  `const __prewirePlace = (path, filename = require('node:path').resolve(${folder}, path)) => ` +
  "({ filename, dirname: require('node:path').dirname(filename), url: require('node:url').pathToFileURL(filename).href });";

export const esModule: BuildOptions = {
  format: 'esm',
  banner: {
    js: `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);\n${placeFrom('import.meta.dirname')}`,
  },
  define: { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' },
};

const importMeta =
  `'use strict';\n${placeFrom('__dirname')}\n` +
  'const __prewireMeta = { ...__prewirePlace(__filename), main: require.main === module };';

export const commonJs: BuildOptions = {
  format: 'cjs',
  banner: { js: importMeta },
  define: { 'import.meta': '__prewireMeta' },
};

/**
 * CommonJS for a program with top-level `await`, which esbuild allows only in an ES module. An ES module that neither
 * imports nor exports is also the body of an async function.
 */
export function asyncCommonJs({ file, code }: ModuleSource): BuildOptions {
  const hashbang = /^#!.*\n/.exec(code)?.[0] ?? '';
  return {
    ...commonJs,
    format: 'esm',
    entryPoints: [],
    stdin: { contents: `${hashbang}import ${JSON.stringify(file)};`, resolveDir: dirname(file) },
    // The `sideEffects` of the program's own package.json must not drop the import above.
    ignoreAnnotations: true,
    banner: { js: `${importMeta} (async () => {` },
    footer: { js: '})();' },
    plugins: [requireExternals],
  };
}

/** Turns each `import` of what stays outside the bundle into a `require`. */
const requireExternals: Plugin = {
  name: 'require-externals',
  setup(esbuild) {
    esbuild.onResolve({ filter: /^/ }, async ({ path, kind, importer, resolveDir, namespace, pluginData }) => {
      if (namespace === 'required') return { external: true };
      if (kind !== 'import-statement' || pluginData) return undefined;
      const found = await esbuild.resolve(path, { kind, importer, resolveDir, namespace, pluginData: true });
      return found.external ? { path: found.path, namespace: 'required' } : undefined;
    });
    esbuild.onLoad({ filter: /^/, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
  },
};

/** One bundle holds both ES modules and CommonJS, so each format supplies the names that only the other has. */
import type { BuildOptions, Plugin } from 'esbuild';
import { dirname } from 'node:path';

export const esModule: BuildOptions = {
  format: 'esm',
  banner: {
    js: "import { createRequire as __prewireRequire } from 'node:module'; const require = __prewireRequire(import.meta.url);",
  },
  define: { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' },
};

const importMeta =
  "'use strict'; const __prewireMeta = { url: require('node:url').pathToFileURL(__filename).href, " +
  'filename: __filename, dirname: __dirname, main: require.main === module };';

export const commonJs: BuildOptions = {
  format: 'cjs',
  banner: { js: importMeta },
  define: { 'import.meta': '__prewireMeta' },
};

/**
 * CommonJS for a program with top-level `await`, which esbuild allows only in an ES module. An ES module that neither
 * imports nor exports is also the body of an async function.
 */
export function asyncCommonJs(entry: string): BuildOptions {
  return {
    ...commonJs,
    format: 'esm',
    entryPoints: [],
    stdin: { contents: `import ${JSON.stringify(entry)};`, resolveDir: dirname(entry) },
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
    esbuild.onResolve({ filter: /^[^.]/ }, async ({ path, kind, importer, resolveDir, namespace, pluginData }) => {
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

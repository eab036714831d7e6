import { isAbsolute } from 'node:path';
import type { Plugin, RollupOptions } from 'rollup';
import { createRollupPlugin } from 'unplugin';
import { isFile, isSourceName } from '../../driver/files.js';
import { optionsOf } from '../../driver/modules/edited.js';
import { resolveImport } from '../../driver/modules/resolve.js';
import { locateProject, openSession, type Session } from '../../driver/modules/session.js';
import { transpile } from '../../driver/modules/transpile.js';
import { checkOptions, forRequire, type PluginOptions } from '../../driver/plugin-options.js';
import { bundleTraits } from './chunks.js';
import { rollupLifecycle, type Lifecycle } from './rollup-lifecycle.js';

export type { PluginOptions };

/** Prewire for Rollup: `plugins: [prewire()]`. It turns TypeScript into JavaScript, so no other plugin needs to. */
export default function prewire(options: PluginOptions = {}): Plugin {
  checkOptions(options);
  return createRollupPlugin(() => ({ name: 'prewire', rollup: hooks(options) }))(undefined) as Plugin;
}

const required = forRequire(prewire);
export { required as 'module.exports' };

function hooks(options: PluginOptions): Partial<Plugin> {
  let session: Session;
  let lifecycle: Lifecycle | undefined;
  let outputs: RollupOptions['output'];

  return {
    // A configuration file's outputs are known from here on. The API's caller gives them only after the build.
    options: (given) => void (outputs = (given as RollupOptions).output),

    buildStart({ input }) {
      if (!lifecycle) {
        const project = locateProject(process.cwd(), Object.values(input), options.tsconfig);
        session = openSession({ ...project, importExtension: 'source', host: bundleTraits(this.meta, outputs) });
        lifecycle = rollupLifecycle(session);
      }
      lifecycle.start(this);
    },

    resolveId(specifier, importer) {
      if (!importer || !isSourceName(importer)) return null;
      return resolveImport(specifier, importer, optionsOf(session.build())) ?? null;
    },

    // Rollup loads every file again in each build of a watch, so a file whose edits have changed is never stale. And
    // by coming first, this leaves another TypeScript plugin nothing but JavaScript.
    load: {
      order: 'pre',
      handler(id) {
        if (!isSourceName(id) || !isAbsolute(id) || !isFile(id)) return null;
        this.addWatchFile(id);
        const { code, map } = transpile(lifecycle!.source(this, id));
        return { code, map };
      },
    },

    buildEnd() {
      lifecycle?.end();
      if (!this.meta.watchMode) lifecycle = undefined;
    },

    closeWatcher: () => lifecycle?.close(),
  };
}

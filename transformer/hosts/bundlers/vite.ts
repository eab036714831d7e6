import { isAbsolute } from 'node:path';
import { createVitePlugin } from 'unplugin';
import type { Plugin, ResolvedConfig } from 'vite';
import { isFile, isSourceName } from '../../driver/files.js';
import { optionsOf } from '../../driver/modules/edited.js';
import { resolveAlias } from '../../driver/modules/resolve.js';
import { locateProject, openSession, type Session } from '../../driver/modules/session.js';
import { mayNeedLowering, transpile } from '../../driver/modules/transpile.js';
import { checkOptions, forRequire, type PluginOptions } from '../../driver/plugin-options.js';
import { spelled } from '../../model/paths.js';
import { bundleTraits } from './chunks.js';
import { rollupLifecycle, type Lifecycle } from './rollup-lifecycle.js';
import { trackServed, type Served } from './vite-server.js';

export type { PluginOptions };

/** Prewire for Vite and Vitest: `plugins: [prewire()]`. */
export default function prewire(options: PluginOptions = {}): Plugin {
  checkOptions(options);
  return createVitePlugin(() => ({ name: 'prewire', enforce: 'pre', vite: hooks(options) as Partial<Plugin> }))(
    undefined,
  ) as Plugin;
}

const required = forRequire(prewire);
export { required as 'module.exports' };

/** The part of Vitest's project that tells which files it is going to load. */
interface TestProject {
  globTestFiles(): Promise<{ readonly testFiles: readonly string[] }>;
}

/** With the hooks that Vite's types do not have: Vitest's, and one of Rollup's. */
interface Hooks extends Omit<Plugin, 'name' | 'shouldTransformCachedModule'> {
  configureVitest(context: { readonly project: TestProject }): void;
  shouldTransformCachedModule(module: { readonly id: string }): true | null;
}

function hooks(options: PluginOptions): Hooks {
  let session: Session;
  let lifecycle: Lifecycle;
  let building = false;
  /** What the bundler of a build says of itself. A server has none. */
  let bundler: object | undefined;
  let served: Served | undefined;
  const testProjects: TestProject[] = [];
  let testsIncluded: Promise<void> | undefined;

  /** Tests often lie outside the `tsconfig.json`, and each that joined the project alone would cost a whole build. */
  async function includeTests(): Promise<void> {
    for (const project of testProjects) {
      for (const file of (await project.globTestFiles()).testFiles.filter(isSourceName)) session.include(file);
    }
  }

  return {
    // The optimiser scans the user's text, so it would find the imports that Prewire adds late, and reload the page.
    config: () => ({ optimizeDeps: { exclude: ['prewire'] } }),

    configResolved(config) {
      building = config.command === 'build';
      session = openSession({
        ...locateProject(config.root, inputsOf(config), options.tsconfig),
        importExtension: 'source',
        // Read when the first build opens the project, and so after `buildStart`.
        get host() {
          return bundler ? bundleTraits(bundler, outputsOf(config)) : ({ keepsNames: 'decorated' } as const);
        },
      });
      lifecycle = rollupLifecycle(session);
    },

    configureServer(server) {
      served = trackServed(server, session);
    },

    configureVitest: ({ project }) => void testProjects.push(project),

    // A server must start whatever state the source is in; its errors come with the first file.
    buildStart() {
      if (!building) return;
      bundler = this.meta;
      lifecycle.start(this);
    },

    async resolveId(specifier, importer, settings) {
      if (!importer || !sourceFile(importer)) return null;
      const [, path = specifier, query = ''] = /^(.*?)(\?.*)$/.exec(specifier) ?? [];
      const file = resolveAlias(path, optionsOf(session.build()));
      return file ? this.resolve(spelled(file) + query, importer, { ...settings, skipSelf: true }) : null;
    },

    // Not `load`: it is Vite's own that keeps a server from handing out files beyond `server.fs.allow`.
    transform: {
      order: 'pre',
      async handler(text, id) {
        const file = sourceFile(id);
        if (!file) return null;
        await (testsIncluded ??= includeTests());
        try {
          const source = lifecycle.source(this, file, text);
          // Vite's JSX plugins need the file as it was written, with its pragma comments.
          const { code, map } = file.endsWith('.tsx') && !mayNeedLowering(source.code) ? source : transpile(source);
          return { code, map: map ?? null };
        } finally {
          served?.add(file);
        }
      },
    },

    watchChange: (file) => served?.changed(file),

    buildEnd: () => lifecycle.end(),
    closeWatcher: () => lifecycle.close(),

    // Before version 8, Vite builds with Rollup, which keeps a file's output for as long as its own text is the same.
    shouldTransformCachedModule: ({ id }) => (sourceFile(id) ? true : null),
  };
}

/** The TypeScript file that an id stands for, unless a query asks for it as something other than code. */
function sourceFile(id: string): string | undefined {
  const [file = '', query = ''] = id.split('?');
  const isAsset = /(?:^|&)(?:raw|url|worker|sharedworker)(?:&|$)/.test(query);
  return isSourceName(file) && !isAsset && isAbsolute(file) && isFile(file) ? file : undefined;
}

function inputsOf({ build }: ResolvedConfig): string[] {
  const input =
    (build.lib && build.lib.entry) || (typeof build.ssr === 'string' ? build.ssr : build.rollupOptions?.input);
  return typeof input === 'string' ? [input] : Object.values(input ?? []);
}

/** A library, a worker and a server for a web worker are single files, unless told otherwise. */
function outputsOf({ build, isWorker, ssr }: ResolvedConfig) {
  return build.lib || isWorker || (build.ssr && ssr.target === 'webworker')
    ? undefined
    : (build.rollupOptions?.output ?? {});
}

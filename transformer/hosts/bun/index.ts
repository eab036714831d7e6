import { resolve } from 'node:path';
import { hasErrors } from '../../diagnostics/report.js';
import { compileOnDemand } from '../../driver/loader/on-demand.js';
import { withInlineMap } from '../../driver/modules/maps.js';
import { locateProject, openSession } from '../../driver/modules/session.js';
import type { ModuleSource } from '../../driver/modules/source.js';
import { transpile } from '../../driver/modules/transpile.js';
import { checkOptions, type PluginOptions } from '../../driver/plugin-options.js';
import { buildError, printingOnce } from '../../driver/terminal.js';

export type { PluginOptions };

/** The part of Bun's plugin API that is used here. */
export interface BunPlugin {
  readonly name: string;
  setup(builder: object): void;
}

interface Builder {
  /** Only in `Bun.build`. */
  readonly config?: { readonly entrypoints?: readonly string[] };
  onLoad(options: { filter: RegExp }, load: (args: { path: string }) => { contents: string; loader: string }): void;
}

/** At run time a loader cannot pass a file on to Bun's own, so the filter must be exact. */
const ownTypeScript = /^(?!.*[\\/]node_modules[\\/]).*\.(?:[cm]?ts|tsx)$/;

/** Prewire for `Bun.build`: `plugins: [prewire()]`. To run and test, put `preload = ["prewire/bun"]` in `bunfig.toml`. */
export default function prewire(options: PluginOptions = {}): BunPlugin {
  checkOptions(options);
  return {
    name: 'prewire',
    setup(given) {
      const builder = given as Builder;
      const project = locateProject(process.cwd(), builder.config?.entrypoints ?? [], options.tsconfig);
      const session = openSession({ ...project, importExtension: 'source', host: { keepsNames: 'decorated' } });
      const { diagnostics } = session.build();
      if (hasErrors(diagnostics)) throw buildError(diagnostics);
      const print = printingOnce();
      builder.onLoad({ filter: /\.(?:[cm]?ts|tsx)$/ }, ({ path }) => {
        const source = session.source(path);
        if (!source) throw buildError(session.build().diagnostics);
        print(session.build().diagnostics);
        return forBun(source);
      });
    },
  };
}

function forBun(source: ModuleSource): { contents: string; loader: string } {
  const { code, map } = transpile(source);
  return { contents: withInlineMap(code, map), loader: source.file.endsWith('x') ? 'jsx' : 'js' };
}

const { Bun } = globalThis as { Bun?: { plugin(plugin: BunPlugin): void } };
Bun?.plugin({
  name: 'prewire',
  setup(builder) {
    const tsconfig = process.env['PREWIRE_TSCONFIG'];
    const sourceOf = compileOnDemand(tsconfig && resolve(tsconfig), { warn: true });
    (builder as Builder).onLoad({ filter: ownTypeScript }, ({ path }) => forBun(sourceOf(path)));
  },
});

import { createWebpackPlugin, type UnpluginOptions } from 'unplugin';
import type { Compilation, Compiler, WebpackPluginInstance } from 'webpack';
import { hasErrors } from '../../diagnostics/report.js';
import { isFile, isSourceName } from '../../driver/files.js';
import { optionsOf } from '../../driver/modules/edited.js';
import { resolveImport } from '../../driver/modules/resolve.js';
import { locateProject, openSession, type Session } from '../../driver/modules/session.js';
import { transpile, transpileInOrder } from '../../driver/modules/transpile.js';
import { checkOptions, forRequire, type PluginOptions } from '../../driver/plugin-options.js';
import { plainError, plainText } from '../../driver/terminal.js';
import { watchProject } from '../../driver/watch.js';

export type { PluginOptions };

const name = 'prewire';

/** Prewire for webpack 5: `plugins: [prewire()]`. It turns TypeScript into JavaScript, so no loader needs to. */
export default function prewire(options: PluginOptions = {}): WebpackPluginInstance {
  checkOptions(options);
  return createWebpackPlugin<undefined, false>((_, meta) => {
    const { compiler } = (meta as Extract<typeof meta, { framework: 'webpack' }>).webpack;
    if ('rspack' in compiler) {
      throw plainError(
        "prewire/webpack needs webpack's own hooks. In Rspack, use the loader: { test: /\\.tsx?$/, loader: 'prewire/loader' }",
      );
    }
    const project = locateProject(compiler.context, inputsOf(compiler), options.tsconfig);
    return hooks(openSession({ ...project, importExtension: 'source', host: { keepsNames: 'decorated' } }));
  })();
}

const required = forRequire(prewire);
export { required as 'module.exports' };

function hooks(session: Session): UnpluginOptions {
  return {
    name,
    enforce: 'pre',

    resolveId(specifier, importer) {
      if (!importer || !isSourceName(importer)) return null;
      const file = resolveImport(specifier, importer, optionsOf(session.build()));
      return file === specifier ? null : file;
    },

    load: {
      filter: { id: { include: /\.[cm]?tsx?$/, exclude: /\.d\.[cm]?ts$/ } },
      handler(file) {
        if (!isFile(file)) return null;
        const source = session.source(file);
        const native = this.getNativeBuildContext?.();
        const buildInfo = native?.framework === 'webpack' ? native.loaderContext?._module?.buildInfo : undefined;
        if (buildInfo) buildInfo[name] = session.fingerprint(file);
        // The errors are reported once, for the compilation, and not by each file.
        if (!source) return '';
        const { code, map } = source.importsLate ? transpileInOrder(source) : transpile(source);
        return { code, map };
      },
    },

    webpack(compiler) {
      followChanges(compiler, session);
      runAfterTsLoader(compiler);
      compiler.hooks.thisCompilation.tap(name, (compilation) => {
        compilation.hooks.finishModules.tap(name, () => reportTo(compilation, session));
      });
      // In development mode webpack writes its output in spite of errors.
      compiler.hooks.shouldEmit.tap(name, () => (hasErrors(session.build().diagnostics) ? false : undefined));
    },
  };
}

function followChanges(compiler: Compiler, session: Session): void {
  let stopWatching: (() => void) | undefined;
  const close = () => {
    stopWatching?.();
    stopWatching = undefined;
    session.close();
  };

  compiler.hooks.run.tap(name, () => void session.refresh());
  compiler.hooks.watchRun.tap(name, () => {
    session.refresh();
    // Given the project's folders, webpack would also watch the `node_modules` and its own output in there.
    stopWatching ??= watchProject(session, () => compiler.watching?.invalidate());
  });
  compiler.hooks.watchClose.tap(name, close);
  compiler.hooks.shutdown.tap(name, close);

  // A cached module, in memory or on disk, is stale when its edits have changed, even if its file has not.
  compiler.hooks.compilation.tap(name, (compilation) => {
    compiler.webpack.NormalModule.getCompilationHooks(compilation).needBuild.tap(name, (module) => {
      const built: unknown = module.buildInfo?.[name];
      return (built !== undefined && built !== session.fingerprint(module.resource)) || (undefined as never);
    });
  });
}

/** ts-loader type-checks the text that it is given, so it gets the user's own, and Prewire's output replaces its output. */
function runAfterTsLoader(compiler: Compiler): void {
  compiler.hooks.normalModuleFactory.tap(name, (factory) => {
    factory.hooks.afterResolve.tap(name, ({ createData: { loaders = [] } }) => {
      const theirs = loaders.findIndex(({ loader }) => /[\\/]ts-loader[\\/]/.test(loader));
      const ours = loaders.findIndex(({ options }) => typeof options === 'object' && options?.plugin?.name === name);
      // Loaders run from last to first.
      if (theirs >= 0 && ours > theirs) loaders.splice(theirs, 0, ...loaders.splice(ours, 1));
    });
  });
}

function reportTo(compilation: Compilation, session: Session): void {
  for (const diagnostic of session.build().diagnostics) {
    const error = new compilation.compiler.webpack.WebpackError(plainText([diagnostic]));
    error.hideStack = true;
    (diagnostic.severity === 'error' ? compilation.errors : compilation.warnings).push(error);
  }
}

function inputsOf({ options: { entry } }: Compiler): string[] {
  return typeof entry === 'function' ? [] : Object.values(entry).flatMap((description) => description.import ?? []);
}

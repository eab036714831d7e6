import Module, { type LoadFnOutput, type LoadHookContext } from 'node:module';
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { MessageChannel } from 'node:worker_threads';
import { isSourceName } from '../files.js';
import { fromEsbuild, isEsbuildFailure } from '../modules/esbuild-errors.js';
import { findFile, resolveImport } from '../modules/resolve.js';
import type { Source } from '../modules/source.js';
import { compileRequired, resolveRequired } from '../node-internals.js';
import type { CompilerOptions } from '../project/project.js';
import { exitWith } from '../terminal.js';
import { importFacade, nodeModule, requiredModule } from './node-module.js';
import { resolveAfterFailure, resolveFromSource, typeScriptPath } from './resolve-hook.js';
import type { LoadReply, LoadRequest } from './thread-hooks.js';

/** The hooks of Node 22.15 and later, which `@types/node` 20 leaves out. */
interface NodeLoader {
  registerHooks?(hooks: {
    resolve(specifier: string, context: ResolveHookContext, next: Next<ResolveFnOutput>): ResolveFnOutput;
    load(url: string, context: LoadHookContext, next: Next<LoadFnOutput>): LoadFnOutput;
  }): void;
}
type Next<Output> = (name: string, context: object) => Output;

interface Loader {
  /** Those of the project, known once its first file has been loaded. */
  options(): CompilerOptions;
  forImport(file: string): LoadFnOutput;
  forRequire(file: string): string;
}

/** Makes this process load TypeScript through `sourceOf`, by `import` and by `require`. */
export function installLoader(sourceOf: (file: string) => Source): void {
  const loader = createLoader(sourceOf);
  const node = Module as unknown as NodeLoader;
  process.setSourceMapsEnabled(true);
  hookRequire(loader);
  if (node.registerHooks) hookImport(node, loader);
  else hookImportFromThread(loader);
}

function createLoader(sourceOf: (file: string) => Source): Loader {
  let options: CompilerOptions = {};

  function compile<Output>(file: string, convert: (source: Source) => Output): Output {
    const source = sourceOf(file);
    options = source.options;
    try {
      return convert(source);
    } catch (error) {
      if (!isEsbuildFailure(error)) throw error;
      return exitWith(error.errors.map((message) => fromEsbuild(message, () => source)));
    }
  }

  return {
    options: () => options,
    forRequire: (file) => compile(file, requiredModule),
    forImport(file) {
      const { format, source } = compile(file, nodeModule);
      if (format === 'module') return { format, source, shortCircuit: true };
      // The entry goes to `require` directly, so that it is `require.main`.
      if (process.argv[1] && file === findFile(process.argv[1])) return { format, shortCircuit: true };
      return { format: 'module', source: importFacade(file, source), shortCircuit: true };
    },
  };
}

function hookRequire(loader: Loader): void {
  compileRequired(['.ts', '.tsx', '.cts', '.mts'], loader.forRequire);
  resolveRequired((request, importer, next) => {
    const file = importer && isSourceName(importer) ? resolveImport(request, importer, loader.options()) : undefined;
    try {
      return next(file ?? request);
    } catch (error) {
      // Through `imports` or `exports`, Node names the missing `a.js` only in its message.
      const missing = /^Cannot find module '(.+\.[cm]?js)'$/.exec((error as Error).message)?.[1];
      const source = missing && findFile(missing);
      if (source) return source;
      throw error;
    }
  });
}

function hookImport(node: NodeLoader, loader: Loader): void {
  const isRequire = ({ conditions }: { conditions?: Iterable<string> }) => [...(conditions ?? [])].includes('require');
  node.registerHooks!({
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      try {
        return resolveFromSource(specifier, context, loader.options()) ?? next(specifier, context);
      } catch (error) {
        return resolveAfterFailure(error);
      }
    },
    load(url, context, next) {
      const file = typeScriptPath(url);
      if (!file) return next(url, context);
      const output = isRequire(context) ? undefined : loader.forImport(file);
      return output?.source ? output : { format: 'commonjs', source: loader.forRequire(file), shortCircuit: true };
    },
  });
}

function hookImportFromThread(loader: Loader): void {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', ({ file, reply }: LoadRequest) => {
    try {
      reply.postMessage({ output: loader.forImport(file), options: loader.options() } satisfies LoadReply);
    } catch (error) {
      reply.postMessage({ error } satisfies LoadReply);
    }
  });
  port1.unref();
  Module.register('./thread-hooks.js', { parentURL: import.meta.url, data: port2, transferList: [port2] });
}

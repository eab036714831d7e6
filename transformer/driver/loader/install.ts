import Module, { createRequire, type LoadFnOutput, type LoadHookContext } from 'node:module';
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { dirname } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { openStore, type Store } from '../cache/store.js';
import { isSourceName, packageType } from '../files.js';
import { findFile, resolveImport, sourceOfMissing } from '../modules/resolve.js';
import type { ModuleSource } from '../modules/source.js';
import { compileRequired, resolveRequired } from '../node-internals.js';
import type { CompilerOptions } from '../project/project.js';
import { entryFacade, importFacade } from './facade.js';
import type * as modules from './node-module.js';
import type { Loading, NodeModule } from './node-module.js';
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
export function installLoader(sourceOf: (file: string) => ModuleSource): void {
  const loader = createLoader(sourceOf);
  const node = Module as unknown as NodeLoader;
  process.setSourceMapsEnabled(true);
  hookRequire(loader);
  if (node.registerHooks) hookImport(node, loader);
  else hookImportFromThread(loader);
}

function createLoader(sourceOf: (file: string) => ModuleSource): Loader {
  let options: CompilerOptions = {};
  let store: Store | undefined;

  function compile(file: string, by: Loading): NodeModule {
    const source = sourceOf(file);
    options = source.options;
    store ??= openStore(dirname(file));
    const name = `${by} ${file}`;
    const key = JSON.stringify([source, process.versions.node, packageType(file)]);
    const kept = store.read(name, key);
    if (kept) return JSON.parse(kept) as NodeModule;
    // With nothing changed, esbuild is not even loaded.
    const output = (createRequire(import.meta.url)('./node-module.js') as typeof modules).nodeModule(source, by);
    store.write(name, key, JSON.stringify(output));
    return output;
  }

  return {
    options: () => options,
    forRequire: (file) => compile(file, 'require').source,
    forImport(file) {
      const { format, source } = compile(file, 'import');
      if (format === 'module') return { format, source, shortCircuit: true };
      const isEntry = process.argv[1] && file === findFile(process.argv[1]);
      return { format: 'module', source: isEntry ? entryFacade(file) : importFacade(file, source), shortCircuit: true };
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
      const source = sourceOfMissing(error);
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
      return isRequire(context)
        ? { format: 'commonjs', source: loader.forRequire(file), shortCircuit: true }
        : loader.forImport(file);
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

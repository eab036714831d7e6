import { createRequire } from 'node:module';
import { digestOf, toolsInUse } from '../../driver/cache/store.js';
import { isSourceName } from '../../driver/files.js';
import { plainSource, type ModuleSource } from '../../driver/modules/source.js';
import { perProcess } from '../../driver/per-process.js';
import { checkOptions } from '../../driver/plugin-options.js';
import { buildError, printingOnce } from '../../driver/terminal.js';
import type * as output from './output.js';
import { refreshProjects, sessionFor, type JestConfig } from './project.js';

/** What may follow `'prewire/jest'` in Jest's `transform`. */
export interface TransformOptions {
  /** The project's `tsconfig.json`, or its folder. Default: the nearest one at or above Jest's `rootDir`. */
  readonly tsconfig?: string;
}

/** A worker may be sent the options as JSON, and so with this in them. */
const CHANGES = 'prewire:changes';

/** What Jest says of each file. */
interface Request {
  readonly config: JestConfig;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
}

/** Prewire for Jest: `transform: { '\\.ts$': 'prewire/jest' }`. `preset: 'prewire'` sets this and more. */
const transformer: { createTransformer(options?: TransformOptions): object } = {
  createTransformer(options = {}) {
    checkOptions(Object.fromEntries(Object.entries(options).filter(([name]) => name !== CHANGES)));
    refreshProjects();
    // In a watch, Jest keeps a file's output in memory for as long as the file and the JSON of its configuration are
    // the same, and asks for no cache key. These options are a part of that configuration.
    const toJSON = () => Object.assign({ ...options }, { [CHANGES]: refreshProjects() });
    Object.defineProperty(options, 'toJSON', { configurable: true, value: toJSON });

    function sourceFor(text: string, file: string, { config }: Request): ModuleSource {
      if (!isSourceName(file)) return plainSource(file, {}, text);
      const session = sessionFor(config, options.tsconfig, file);
      const source = session.source(file);
      if (!source) throw buildError(session.diagnostics());
      // Each worker has the same warnings.
      if (process.env['JEST_WORKER_ID'] === '1') perProcess('jest warnings', printingOnce)(session.diagnostics());
      return source;
    }

    return {
      getCacheKey(text: string, file: string, request: Request) {
        const { instrument, supportsStaticESM, config } = request;
        const coverage = instrument && config.rootDir;
        return digestOf(JSON.stringify([sourceFor(text, file, request), coverage, supportsStaticESM, tools()]));
      },
      process(text: string, file: string, request: Request) {
        // Where Jest has every file in its cache, TypeScript is never loaded.
        const { forJest } = createRequire(import.meta.url)('./output.js') as typeof output;
        return forJest(sourceFor(text, file, request), request.supportsStaticESM);
      },
    };
  },
};

export default transformer;

const tools = () => perProcess('jest tools', () => [toolsInUse(), process.versions.node]);

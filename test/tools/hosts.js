import * as assert from 'uvu/assert';
import { createProject } from '../support/packed.js';
import { pluginsFromManual } from '../ts-patch/project.js';
import { manual, tsconfig } from './application.js';
import { bundlers } from './bundlers.js';

const cli = (...args) => ({ build: ['prewire', ['build', ...args]], output: args[2] ?? 'dist/main.js' });
const bundle = ['src/main.ts', '--outfile', 'dist/main.js'];

/** Every way to get from src/main.ts to a running program. */
export const hosts = {
  run: { start: ['prewire', ['run', 'src/main.ts']] },
  register: { start: ['node', ['--import', 'prewire/register', 'src/main.ts']] },
  bundle: cli(...bundle),
  'minified bundle': cli(...bundle, '--minify'),
  'whole project': cli(),
  tspc: { tools: ['ts-patch'], typescript: 'typescript5', build: ['tspc', []], output: 'dist/main.js' },
  ...bundlers,
  vite: { ...bundlers.vite, build: ['vite', ['build', '--ssr', 'src/main.ts', '--logLevel', 'warn']] },
  'rollup with chunks': {
    ...bundlers.rollup,
    files: {
      'rollup.config.mjs': manual('Rollup').replace(
        "file: 'dist/main.mjs'",
        "dir: 'dist', entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs'",
      ),
    },
  },
};

/** A project of `sources`, in src/, that each host can build. `format` is 'module' or 'commonjs'. */
export function hostedProject(sources, { format = 'module', compilerOptions, tools = [] } = {}) {
  const options = {
    module: 'NodeNext',
    moduleResolution: 'NodeNext',
    rootDir: 'src',
    outDir: 'dist',
    paths: undefined,
  };
  const files = {
    'package.json': { type: format },
    'tsconfig.json': tsconfig({ ...options, plugins: pluginsFromManual('tspc'), ...compilerOptions }),
    'src/globals.d.ts': `declare const console: { log(...values: unknown[]): void };
      declare const process: { env: Record<string, string | undefined> };`,
    ...Object.fromEntries(Object.entries(sources).map(([name, text]) => [`src/${name}`, text])),
  };
  return createProject({ files, tools });
}

/** Builds with a host. Gives what the build said, and a function that runs the program and gives what it prints. */
export async function buildWith(name, sources, { typescript = hosts[name].typescript, ...settings } = {}) {
  const { tools = [], files = {}, build, output, start } = hosts[name];
  const project = await hostedProject(sources, { ...settings, tools: [...tools, ...(typescript ? [typescript] : [])] });
  project.write(files);
  const built = build && (await project.run(...build));
  if (built) assert.is(built.status, 0, built.output);
  // Vite names its output by the package's type.
  const [command, args] = start ?? ['node', [project.exists(output) ? output : output.replace(/js$/, 'mjs')]];
  return { said: built?.output, print: async (env) => (await project.run(command, args, { env })).output };
}

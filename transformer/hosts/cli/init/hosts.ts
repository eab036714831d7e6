/** An entry of `compilerOptions.plugins`. */
export type CompilerPlugin = Readonly<Record<string, string | boolean>>;

/** What one tool needs in order to build with Prewire. */
export interface Tool {
  /** To be installed beside Prewire. */
  readonly packages: readonly string[];
  readonly compilerPlugins?: readonly CompilerPlugin[];
  /** For a new `tsconfig.json`, over the usual ones. */
  readonly compilerOptions?: Readonly<Record<string, unknown>>;
  readonly config?: {
    /** The file's name without its extension, which the tool lets the user choose. */
    readonly stem: string;
    /** Another file that the tool reads in its absence, and that a new one would therefore shadow. */
    readonly fallback?: string;
    readonly text: string;
  };
  /** What the sample application needs here, beside its source. */
  readonly sample?: 'page' | 'test';
  readonly command: string;
}

/** Every host gets this one, so that the editor shows the diagnostics. */
export const editorPlugin: CompilerPlugin = { name: 'prewire/editor' };

const bundled = { module: 'Preserve', moduleResolution: 'Bundler', noEmit: true };

const esbuildConfig = `import { build } from 'esbuild';
import prewire from 'prewire/esbuild';

await build({
  entryPoints: ['src/main.ts'],
  outfile: 'dist/main.mjs',
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  sourcemap: true,
  plugins: [prewire()],
});
`;

const viteConfig = `import prewire from 'prewire/vite';

export default { plugins: [prewire()] };
`;

const rollupConfig = `import prewire from 'prewire/rollup';

export default {
  input: 'src/main.ts',
  output: { file: 'dist/main.mjs', format: 'es', sourcemap: true },
  external: [/^prewire($|\\/)/, /^node:/],
  plugins: [prewire()],
};
`;

const webpackConfig = `import prewire from 'prewire/webpack';

export default {
  mode: 'production',
  target: 'node20',
  entry: './src/main.ts',
  output: { filename: 'main.cjs' },
  devtool: 'source-map',
  plugins: [prewire()],
};
`;

/** The configuration files are those of docs/toolchains.md, and a test keeps them so. */
export const hosts: Readonly<Record<string, Tool>> = {
  cli: { packages: [], command: 'npx prewire run src/main.ts' },
  node: { packages: [], command: 'node --import prewire/register src/main.ts' },
  tspc: {
    packages: ['typescript@6', 'ts-patch@3'],
    compilerPlugins: [{ transform: 'prewire/transformer', transformProgram: true }],
    command: 'npx tspc && node dist/main.js',
  },
  esbuild: {
    packages: ['esbuild'],
    config: { stem: 'esbuild.config', text: esbuildConfig },
    command: 'node esbuild.config.mjs && node dist/main.mjs',
  },
  vite: {
    packages: ['vite'],
    compilerOptions: bundled,
    config: { stem: 'vite.config', text: viteConfig },
    sample: 'page',
    command: 'npx vite',
  },
  vitest: {
    packages: ['vitest'],
    compilerOptions: bundled,
    config: { stem: 'vitest.config', fallback: 'vite.config', text: viteConfig },
    sample: 'test',
    command: 'npx vitest run',
  },
  rollup: {
    packages: ['rollup'],
    compilerOptions: bundled,
    config: { stem: 'rollup.config', text: rollupConfig },
    command: 'npx rollup -c && node dist/main.mjs',
  },
  webpack: {
    packages: ['webpack', 'webpack-cli'],
    compilerOptions: bundled,
    config: { stem: 'webpack.config', text: webpackConfig },
    command: 'npx webpack && node dist/main.cjs',
  },
};

export const hostNames = Object.keys(hosts);

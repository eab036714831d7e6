/** An entry of `compilerOptions.plugins`, in `tsconfig.json` or `nest-cli.json`. */
export type CompilerPlugin = string | Readonly<Record<string, string | boolean>>;

/** What one tool needs in order to build with Prewire. */
export interface Tool {
  /** To be installed beside Prewire. */
  readonly packages: readonly string[];
  readonly compilerPlugins?: readonly CompilerPlugin[];
  /** For a new `tsconfig.json`, over the usual ones. */
  readonly compilerOptions?: Readonly<Record<string, unknown>>;
  readonly config?: {
    /** Where the tool lets the user choose the extension, any other counts too. */
    readonly file: string;
    /** The stem of another file that the tool reads in its absence, and that a new one would therefore shadow. */
    readonly fallback?: string;
    /** The key under which the tool also looks in `package.json`. */
    readonly manifestKey?: string;
    readonly text: string;
    /** What a file that is there already must gain. Default: the import of the plugin, and its call. */
    readonly addition?: string;
  };
  /** What the sample application needs here, beside its source. */
  readonly sample?: 'page' | 'vitest' | 'jest';
  /** Whether it is set up in `nest-cli.json`. */
  readonly isNest?: true;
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

const rspackConfig = `export default {
  mode: 'production',
  target: 'node20',
  entry: './src/main.ts',
  output: { filename: 'main.cjs' },
  devtool: 'source-map',
  resolve: { extensions: ['.ts', '...'], extensionAlias: { '.js': ['.ts', '.js'] }, tsConfig: 'tsconfig.json' },
  module: { rules: [{ test: /\\.tsx?$/, loader: 'prewire/loader' }] },
};
`;

const bunConfig = `preload = ["prewire/bun"]

[test]
preload = ["prewire/bun"]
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
    config: { file: 'esbuild.config.mjs', text: esbuildConfig },
    command: 'node esbuild.config.mjs && node dist/main.mjs',
  },
  vite: {
    packages: ['vite'],
    compilerOptions: bundled,
    config: { file: 'vite.config.mjs', text: viteConfig },
    sample: 'page',
    command: 'npx vite',
  },
  vitest: {
    packages: ['vitest'],
    compilerOptions: bundled,
    config: { file: 'vitest.config.mjs', fallback: 'vite.config', text: viteConfig },
    sample: 'vitest',
    command: 'npx vitest run',
  },
  rollup: {
    packages: ['rollup'],
    compilerOptions: bundled,
    config: { file: 'rollup.config.mjs', text: rollupConfig },
    command: 'npx rollup -c && node dist/main.mjs',
  },
  webpack: {
    packages: ['webpack', 'webpack-cli'],
    compilerOptions: bundled,
    config: { file: 'webpack.config.mjs', text: webpackConfig },
    command: 'npx webpack && node dist/main.cjs',
  },
  rspack: {
    packages: ['@rspack/core', '@rspack/cli'],
    compilerOptions: bundled,
    config: {
      file: 'rspack.config.mjs',
      text: rspackConfig,
      addition: "the rule { test: /\\.tsx?$/, loader: 'prewire/loader' }",
    },
    command: 'npx rspack build && node dist/main.cjs',
  },
  jest: {
    packages: ['jest'],
    config: {
      file: 'jest.config.mjs',
      manifestKey: 'jest',
      text: "export default { preset: 'prewire' };\n",
      addition: "preset: 'prewire', in place of ts-jest",
    },
    sample: 'jest',
    command: 'npx jest',
  },
  bun: {
    packages: [],
    compilerOptions: bundled,
    config: {
      file: 'bunfig.toml',
      text: bunConfig,
      addition: 'preload = ["prewire/bun"], at the top and under [test]',
    },
    command: 'bun src/main.ts',
  },
  nest: { packages: ['@nestjs/cli', 'typescript@6'], isNest: true, command: 'npx nest start' },
};

export const hostNames = Object.keys(hosts);

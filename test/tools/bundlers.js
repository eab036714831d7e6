import { manual } from './application.js';

/** Each bundler as the manual sets it up. */
export const bundlers = {
  esbuild: {
    tools: ['esbuild'],
    files: {
      'esbuild.config.mjs': manual('esbuild'),
      'watch.mjs': manual('esbuild')
        .replace('{ build }', '{ context }')
        .replace('await build({', "await (await context({ logLevel: 'info',")
        .replace(/\}\);\n$/, '})).watch();\n'),
    },
    build: ['node', ['esbuild.config.mjs']],
    watch: ['node', ['watch.mjs']],
    output: 'dist/main.mjs',
  },
  rollup: {
    tools: ['rollup'],
    files: { 'rollup.config.mjs': manual('Rollup') },
    build: ['rollup', ['-c']],
    watch: ['rollup', ['-c', '--watch']],
    output: 'dist/main.mjs',
  },
  vite: {
    tools: ['vite'],
    files: { 'vite.config.mjs': manual('Vite') },
    build: ['vite', ['build', '--ssr', 'src/main.ts', '--sourcemap']],
    watch: ['vite', ['build', '--ssr', 'src/main.ts', '--sourcemap', '--watch']],
    output: 'dist/main.js',
  },
  webpack: {
    tools: ['webpack', 'webpack-cli'],
    files: { 'webpack.config.mjs': manual('webpack') },
    build: ['webpack', []],
    // The mode in which webpack keeps modules from one build to the next, and emits in spite of errors.
    development: ['webpack', ['--mode', 'development']],
    watch: ['webpack', ['--mode', 'development', '--watch']],
    output: 'dist/main.cjs',
  },
};

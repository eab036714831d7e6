// One way to build every program that is measured: TypeScript in, one bundle for Node out.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import prewire from '../dist/transformer/hosts/bundlers/esbuild.js';
import { root, temporaryFolder, writeFiles } from '../test/support/files.js';
import { runOrThrow } from '../test/support/processes.js';

const compilerOptions = { target: 'ES2022', module: 'NodeNext', types: ['node'], strict: true, skipLibCheck: true };

// NestJS loads these only where they are installed.
const optional = ['@nestjs/microservices', '@nestjs/websockets', '@nestjs/platform-express', 'class-*'];

// Below bench/, where the peers are installed.
const scratch = temporaryFolder(path.join(root, 'bench/.tmp'));
fs.mkdirSync(path.join(scratch, 'node_modules'));
fs.symlinkSync(root, path.join(scratch, 'node_modules/prewire'), 'junction');

/** esbuild cannot emit decorator metadata, so the peers that read it go through TypeScript first. */
const decoratorMetadata = {
  name: 'decorator-metadata',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path: file }) => {
      const { default: ts } = await import('typescript');
      const options = { target: 'ES2022', module: 'ESNext', experimentalDecorators: true, emitDecoratorMetadata: true };
      return { contents: ts.transpileModule(fs.readFileSync(file, 'utf8'), { compilerOptions: options }).outputText };
    });
  },
};

/**
 * Bundles the text of a program. `compiler` is `'prewire'`, `'metadata'`, or absent for esbuild alone; the rest are
 * esbuild's options. Gives the bundle's `file`, its `gzipped` size, and the `inputs` that put code into it.
 */
export async function bundle(source, { compiler, ...options } = {}) {
  const folder = fs.mkdtempSync(path.join(scratch, 'program-'));
  writeFiles(folder, { 'main.ts': source, 'tsconfig.json': { compilerOptions }, 'package.json': { type: 'module' } });
  const { metafile, warnings } = await esbuild.build({
    absWorkingDir: folder,
    entryPoints: ['main.ts'],
    outfile: 'main.js',
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: optional,
    legalComments: 'none',
    metafile: true,
    logLevel: 'error',
    plugins: compiler === 'prewire' ? [prewire()] : compiler === 'metadata' ? [decoratorMetadata] : [],
    ...options,
  });
  const warning = warnings.find(({ pluginName }) => pluginName === 'prewire');
  if (warning) throw new Error(warning.text);

  const file = path.join(folder, 'main.js');
  const { inputs, imports } = metafile.outputs['main.js'];
  // A CommonJS package that loads one of Node's modules finds no `require` in an ES module.
  if (imports.some(({ kind }) => kind === 'require-call')) {
    const prelude = 'var require=process.getBuiltinModule("module").createRequire(import.meta.url);';
    fs.writeFileSync(file, prelude + fs.readFileSync(file, 'utf8'));
  }
  const included = Object.keys(inputs).filter((name) => inputs[name].bytesInOutput > 0);
  return {
    file,
    gzipped: gzipSync(fs.readFileSync(file), { level: 9 }).length,
    inputs: [...included, ...imports.map(({ path: name }) => name)],
  };
}

/** Without the variables that add work to every start of Node, which would flatter each ratio. */
export const plainEnvironment = { NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** Runs a bundle, and gives what it printed. */
export async function outputOf(file, flags = []) {
  return (await runOrThrow(process.execPath, [...flags, file], { env: plainEnvironment })).stdout.trim();
}

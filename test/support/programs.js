import path from 'node:path';
import fs from 'node:fs';
import * as esbuild from 'esbuild';
import { render } from '../../dist/transformer/diagnostics/render.js';
import { hasErrors } from '../../dist/transformer/diagnostics/report.js';
import { compileFolder, defaultOptions, editedText } from './compile.js';
import { listFiles, root, scratchFolder, writeFiles } from './files.js';
import { noteDiagnostics } from './observed.js';
import { run } from './processes.js';

const scratch = scratchFolder();
const newFolder = () => fs.mkdtempSync(path.join(scratch, 'program-'));

/**
 * Compiles a folder and, where that gives no error, transpiles it. `report` is the rendered diagnostics, and
 * `output` the files to run, by name. `bundle` makes one file of them, and `minify` also mangles its names.
 */
export async function buildFolder(folder, { compilerOptions = {}, bundle, minify, ...rest } = {}) {
  const { compilation, diagnostics } = compileFolder(folder, { compilerOptions, ...rest });
  noteDiagnostics(diagnostics);
  const report = render(diagnostics, { cwd: folder, color: false });
  if (hasErrors(diagnostics)) return { compilation, diagnostics, report };

  const settings = {
    format: 'esm',
    target: 'node20',
    sourcemap: 'inline',
    sourcesContent: false,
    logLevel: 'silent',
    tsconfigRaw: { compilerOptions: { ...defaultOptions, ...compilerOptions } },
  };
  const transpile = bundle || minify ? transpileBundle : transpileFiles;
  return { compilation, diagnostics, report, output: await transpile(folder, compilation, { ...settings, minify }) };
}

async function transpileFiles(folder, compilation, settings) {
  const entries = listFiles(folder).map(async (name) => {
    const file = path.join(folder, name);
    if (!/(?<!\.d)\.m?ts$/.test(name)) return [name, fs.readFileSync(file)];
    const options = { ...settings, loader: 'ts', sourcefile: file };
    return [name.replace(/ts$/, 'js'), (await esbuild.transform(editedText(compilation, file), options)).code];
  });
  return Object.fromEntries(await Promise.all(entries));
}

async function transpileBundle(folder, compilation, settings) {
  const setup = (build) => {
    build.onLoad({ filter: /\.m?ts$/ }, ({ path: file }) => ({
      contents: editedText(compilation, file),
      loader: 'ts',
    }));
  };
  const { outputFiles } = await esbuild.build({
    ...settings,
    absWorkingDir: folder,
    entryPoints: ['main.ts'],
    outfile: 'main.js',
    bundle: true,
    write: false,
    platform: 'node',
    // The checkout's own `sideEffects` would drop a program's bare imports.
    ignoreAnnotations: true,
    plugins: [{ name: 'edits', setup }],
  });
  return { 'main.js': outputFiles[0].text };
}

/**
 * Runs the `output` of a build with Node. `printed` is its standard output, then its standard error, then its exit
 * status unless that is 0, with paths relative to the source folder.
 */
export async function runOutput(output, folder, { env, timeout = 60_000 } = {}) {
  const cwd = newFolder();
  writeFiles(cwd, output);
  // As in compile.js: a package among the files cannot reach this one by its own name.
  if (Object.keys(output).some((name) => name.endsWith('package.json'))) {
    fs.mkdirSync(path.join(cwd, 'node_modules'), { recursive: true });
    fs.symlinkSync(root, path.join(cwd, 'node_modules/prewire'));
  }
  // Node reads the extra certificates at every start, which takes longer than most of these programs.
  const options = { cwd, timeout, env: { NODE_EXTRA_CA_CERTS: undefined, ...env } };
  const result = await run(process.execPath, ['--enable-source-maps', 'main.js'], options);
  const ending = result.status === 0 ? '' : `ended with ${result.status ?? result.signal}\n`;
  const printed = [folder, cwd, root].reduce(
    (text, prefix) => text.replaceAll(`file://${prefix}/`, '').replaceAll(`${prefix}/`, ''),
    result.stdout + result.stderr + ending,
  );
  return { ...result, printed };
}

/** Builds a program given as `{ 'main.ts': text }`. Takes the options of `buildFolder` and `compileFolder`. */
export async function buildProgram(files, options) {
  const folder = newFolder();
  writeFiles(folder, files);
  return { folder, ...(await buildFolder(folder, options)) };
}

/** Builds such a program and, if it compiles, runs it. Gives the results of both. */
export async function runProgram(files, { env, timeout, ...options } = {}) {
  const built = await buildProgram(files, options);
  return built.output ? { ...built, ...(await runOutput(built.output, built.folder, { env, timeout })) } : built;
}

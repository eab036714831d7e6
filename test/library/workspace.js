import fs from 'node:fs';
import path from 'node:path';
import * as assert from 'uvu/assert';
import { render } from '../../dist/transformer/diagnostics/render.js';
import { emitProject } from '../../dist/transformer/driver/output/emit-project.js';
import { root, temporaryFolder, writeFiles } from '../support/files.js';
import { noteDiagnostics } from '../support/observed.js';
import { run } from '../support/processes.js';

/** Without the DOM's and Node's types, a program loads in a fraction of the time. */
export const compilerOptions = {
  target: 'ES2022',
  lib: ['ES2022'],
  module: 'NodeNext',
  types: [],
  strict: true,
  skipLibCheck: true,
  rootDir: 'src',
  outDir: 'dist',
};

export const globals = 'declare const console: { log(...values: unknown[]): void };\n';

/** The files of a package in the folder `name`, with `sources` in its `src`. */
export function packageFiles(name, sources, { options, manifest, references } = {}) {
  return {
    [`${name}/package.json`]: {
      name,
      version: '1.0.0',
      type: 'module',
      exports: './dist/index.js',
      ...manifest,
    },
    [`${name}/tsconfig.json`]: {
      compilerOptions: { ...compilerOptions, declaration: name !== 'app', ...options },
      include: ['src'],
      references: references?.map((other) => ({ path: `../${other}` })),
    },
    [`${name}/src/globals.d.ts`]: globals,
    ...Object.fromEntries(Object.entries(sources).map(([file, text]) => [`${name}/src/${file}`, text])),
  };
}

/** A folder of packages, outside the checkout, in which `prewire` is the checkout. */
export function createWorkspace(files = {}) {
  const folder = temporaryFolder();
  const at = (...parts) => path.join(folder, ...parts);
  const link = (target, place) => {
    fs.mkdirSync(path.dirname(place), { recursive: true });
    fs.symlinkSync(target, place);
  };
  link(root, at('node_modules/prewire'));
  writeFiles(folder, files);

  const tryBuild = (name) => {
    const diagnostics = emitProject({ from: at(name) });
    noteDiagnostics(diagnostics);
    const report = render(diagnostics, { cwd: folder, color: false });
    return { diagnostics, report, names: diagnostics.map((diagnostic) => diagnostic.name) };
  };
  return {
    folder,
    at,
    write: (more) => writeFiles(folder, more),
    read: (file) => fs.readFileSync(at(file), 'utf8'),
    tryBuild,
    build: (name) => assert.is(tryBuild(name).report, ''),
    /** As a package manager links a workspace. */
    link: (name) => link(at(name), at('node_modules', name)),
    /** As from a registry: only package.json and dist arrive. */
    install(name, into = '.', from = at(name)) {
      const target = at(into, 'node_modules', name);
      fs.rmSync(target, { recursive: true, force: true });
      for (const part of ['package.json', 'dist']) {
        fs.cpSync(path.join(from, part), path.join(target, part), { recursive: true });
      }
    },
    async run(file = 'app/dist/main.js') {
      const { status, output } = await run(process.execPath, [at(file)]);
      assert.is(status, 0, output);
      return output;
    },
  };
}

import fs from 'node:fs';
import path from 'node:path';
import { listFiles, root } from './files.js';
import { buildFolder, runOutput } from './programs.js';

const bothModes = process.env.PREWIRE_TEST_QUICK ? [false] : [false, true];
const fixturesFolder = path.join(root, 'test/fixtures');

/**
 * Every folder test/fixtures/<area>/<name>/ that has a main.ts. `variants` holds the options to build it with: one
 * set for each decorator mode, unless its tsconfig.json chooses a mode.
 */
export function findFixtures() {
  return listFiles(fixturesFolder, (name) => name === 'node_modules')
    .filter((file) => /^[^/]+\/[^/]+\/main\.ts$/.test(file))
    .map((file) => {
      const name = path.posix.dirname(file);
      const folder = path.join(fixturesFolder, name);
      const tsconfig = path.join(folder, 'tsconfig.json');
      const settings = fs.existsSync(tsconfig) ? JSON.parse(fs.readFileSync(tsconfig, 'utf8')) : {};
      const { compilerOptions = {}, prewire, files: roots, fixture: { env, bundle, minify } = {} } = settings;
      const modes = 'experimentalDecorators' in compilerOptions ? [compilerOptions.experimentalDecorators] : bothModes;
      const variants = modes.map((experimentalDecorators) => ({
        compilerOptions: { ...compilerOptions, experimentalDecorators },
        prewire: { library: false, ...prewire },
        roots,
        minify,
        bundle: bundle ?? 'paths' in compilerOptions,
      }));
      return { name, folder, env, variants };
    });
}

/**
 * Builds and runs a fixture. For each decorator mode, gives what its expectation files should hold: expected.txt,
 * and each x.emitted.txt that is there, which pins the edited text of x.ts.
 */
export async function observeFixture({ folder, env, variants }) {
  const pinned = listFiles(folder).filter((file) => file.endsWith('.emitted.txt'));
  const runs = new Map();
  const observations = [];
  for (const variant of variants) {
    const { compilation, report, output } = await buildFolder(folder, variant);
    const files = { 'expected.txt': report };
    if (output) {
      // Prewire's decorators are erased, so both modes mostly give the same JavaScript, which need run only once.
      const key = Object.values(output).join('\0');
      if (!runs.has(key)) runs.set(key, await runOutput(output, folder, { env }));
      files['expected.txt'] += runs.get(key).printed;
    }
    for (const file of pinned) {
      files[file] = (output && compilation.edit(path.join(folder, file.replace(/emitted\.txt$/, 'ts')))?.code) ?? '';
    }
    observations.push({ mode: variant.compilerOptions.experimentalDecorators ? 'legacy' : 'standard', files });
  }
  return observations;
}

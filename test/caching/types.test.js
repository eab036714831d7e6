import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root, scratchFolder, writeFiles } from '../support/files.js';
import { run } from '../support/processes.js';

for (const compiler of ['typescript5', 'typescript', 'typescript7']) {
  for (const experimentalDecorators of [false, true]) {
    const mode = experimentalDecorators ? 'legacy' : 'standard';
    test(`options are typed from the method, on ${compiler} with ${mode} decorators`, async () => {
      const names = ['options.ts', 'unit.ts', ...(experimentalDecorators ? [] : ['private-names.ts'])];
      const files = names.map((name) => path.join(root, 'test/caching/types', name));
      const settings = {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        module: 'nodenext',
        lib: ['es2022'],
        types: [],
      };
      const folder = scratchFolder();
      writeFiles(folder, { 'tsconfig.json': { compilerOptions: { ...settings, experimentalDecorators }, files } });
      const { output } = await run(process.execPath, [
        path.join(root, 'node_modules', compiler, 'bin/tsc'),
        '-p',
        folder,
      ]);
      assert.match(output, /^\S*unit\.ts\(4,21\): error .*add a unit, as in 100ms.*\n$/, output);
    });
  }
}

test.run();

// The bundlers that take another's plugin.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { requireLaterNode } from '../support/binaries.js';
import { createApplication, manual, printed, withMissingBean } from '../tools/application.js';

requireLaterNode();

const rolldown = manual('Rolldown and tsdown');
const tools = {
  rolldown: { config: rolldown, args: ['-c'], output: 'dist/main.mjs' },
  tsdown: { config: rolldown.replace('input', 'entry').replace(/ +output.*\n/, ''), output: 'dist/main.mjs' },
  tsup: { config: manual('tsup'), output: 'dist/main.js' },
};

for (const [name, { config, args, output }] of Object.entries(tools)) {
  test(`${name} builds a program that caches, and fails with the diagnostics`, async () => {
    const manifest = { type: 'module', dependencies: { prewire: '*' } };
    const project = await createApplication({ [`${name}.config.mjs`]: config, 'package.json': manifest }, [
      name,
      'typescript6',
    ]);
    const built = await project.run(name, args);
    assert.is(built.status, 0, built.output);
    const ran = await project.run('node', [output]);
    assert.ok(ran.stdout.startsWith(printed), ran.output);

    project.write(withMissingBean);
    const failed = await project.run(name, args);
    assert.match(failed.output, /error PW\d+ missing-bean/, failed.output);
    assert.is(failed.status, 1);
  });
}

test.run();

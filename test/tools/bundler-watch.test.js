import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { clock, createApplication, greeter, withMissingBean } from './application.js';
import { bundlers } from './bundlers.js';

/** Waits until the output prints what is wanted. A watch may take several builds over one change. */
async function until(project, output, watch, wanted) {
  let last;
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(100)) {
    const code = project.exists(output) ? project.read(output) : undefined;
    if (code === last) continue;
    last = code;
    if (wanted.test((await project.run('node', [output])).stdout)) return;
  }
  assert.unreachable(`${output} never printed ${wanted}. The watch said:\n${watch.output}`);
}

for (const [name, { tools, files, build, development = build, watch: command, output }] of Object.entries(bundlers)) {
  test(`${name} in watch mode follows edits in other files, outlives errors, and ends as a cold build does`, async () => {
    const project = await createApplication({ ...files, ...withMissingBean }, tools);
    const watch = project.start(...command);
    try {
      await watch.waitFor('missing-bean');
      assert.not.ok(project.exists(output));

      // A scanned file appears, in a new folder. Nothing that the bundler has read changes.
      project.write(clock);
      await until(project, output, watch, /^clock made\nHello, Ada1/);

      project.remove('src/beans/time');
      await watch.waitFor(/missing-bean[^]*/);
      project.write({ 'src/beans/greeter.ts': 'export class {' });
      await watch.waitFor(/error (TS|PW1)/);

      // The constructor loses a parameter, which changes the plan in main.ts.
      project.write({ 'src/beans/greeter.ts': greeter.replace('Hello', 'Hi') });
      await until(project, output, watch, /^Hi, Ada1\/Hi, Ada1 loads: 1/);
    } finally {
      await watch.stop();
    }
    const watched = project.read(output);
    await project.run(...development);
    assert.is(watched, project.read(output));
  });
}

test.run();

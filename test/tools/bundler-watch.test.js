import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { clock, createApplication, greeter, withMissingBean } from './application.js';
import { bundlers } from './bundlers.js';

/** A file's text, or nothing while a build has taken it away. */
function readIfThere(project, file) {
  try {
    return project.read(file);
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    return undefined;
  }
}

/**
 * Waits for an output that prints what is wanted, and gives its text. A watch may take several builds over one change,
 * and Vite empties its folder for each, so the output is read once and it is a copy that runs.
 */
async function until(project, output, watch, wanted) {
  const copy = `node_modules/.output/main.${output.endsWith('.cjs') ? 'cjs' : 'mjs'}`;
  let last;
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(100)) {
    const code = readIfThere(project, output);
    if (code === undefined || code === last) continue;
    project.write({ [copy]: (last = code) });
    if (wanted.test((await project.run('node', [copy])).stdout)) return code;
  }
  assert.unreachable(`${output} never printed ${wanted}. The watch said:\n${watch.output}`);
}

for (const [name, { tools, files, build, development = build, watch: command, output }] of Object.entries(bundlers)) {
  test(`${name} in watch mode follows edits in other files, outlives errors, and ends as a cold build does`, async () => {
    const project = await createApplication({ ...files, ...withMissingBean }, tools);
    const watch = project.start(...command);
    let watched;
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
      watched = await until(project, output, watch, /^Hi, Ada1\/Hi, Ada1 loads: 1/);
    } finally {
      await watch.stop();
    }
    await project.run(...development);
    assert.is(watched, project.read(output));
  });
}

test.run();

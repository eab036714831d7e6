// Follows the tutorial's own blocks: a `ts` block is the file that its first line names, an `sh` block is run, and a
// `text` block is all that the commands before it print.
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root } from '../support/files.js';
import { createProject } from '../support/packed.js';

const page = fs.readFileSync(path.join(root, 'docs/tutorial.md'), 'utf8');
const blocks = Array.from(page.matchAll(/^```(\w+).*\n([^]*?)^```$/gm), ([, language, text]) => ({ language, text }));

/** The packed package is there already, and other packages come from the checkout. */
async function perform(project, command) {
  if (!command.startsWith('npm install ')) return project.run('sh', ['-c', command.replace(/^npx /, '')]);
  const names = command.split(' ').slice(2);
  for (const name of names) if (name !== 'prewire' && !name.startsWith('-')) project.addTool(name);
  return { status: 0, output: '' };
}

test('the tutorial does what it says', async () => {
  const project = await createProject();
  project.remove('package.json');
  const printed = [];
  for (const [index, { language, text }] of blocks.entries()) {
    if (language === 'ts') project.write({ [/^\/\/ (\S+)\n/.exec(text)[1]]: text });
    if (language !== 'sh') continue;
    const expected = blocks[index + 1]?.language === 'text' ? blocks[index + 1].text : undefined;
    let all = '';
    for (const command of text.trim().split('\n')) {
      const { status, output } = await perform(project, command);
      assert.is(status, expected?.includes(' error PW') ? 1 : 0, `${command}\n${output}`);
      all += output;
    }
    if (expected) assert.fixture(all.trimEnd(), expected.trimEnd());
    printed.push(all);
  }
  assert.is(printed.filter((output) => output.includes(' error PW')).length, 1);
  assert.match(printed.join('\n'), /\bpass 1\n/);
});

test.run();

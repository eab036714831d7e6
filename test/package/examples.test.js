import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listFiles, root } from '../support/files.js';

const examples = path.join(root, 'examples');

test('the fixed example differs from the refused one by its Lazy alone', () => {
  const linesOf = (name) =>
    listFiles(path.join(examples, name)).flatMap((file) =>
      fs.readFileSync(path.join(examples, name, file), 'utf8').split('\n'),
    );
  const [refused, fixed] = [linesOf('early-bean'), linesOf('early-bean-fixed')];
  const withoutLazy = (line) => line.replace(/type Lazy, |\.get\(\)|Lazy<(.*)>/, (_, inner = '') => inner);
  assert.equal(fixed.map(withoutLazy), refused);
});

test.run();

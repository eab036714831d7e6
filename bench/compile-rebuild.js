// Run by bench/compile.js in a project's folder: times a cold build, then edits to one method's body.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { openProject } from '../dist/transformer/driver/project/open.js';
import { beanFile, beanSource } from './compile-project.js';

/** Has a cached method, and most other beans depend on it. */
const editedBean = 5;
const edits = 7;
const project = openProject({ from: process.cwd(), importExtension: 'source' });

/** All that a watching bundler needs: the changes on disk, every diagnostic, and every file's generated text. */
function timeBuild() {
  const began = performance.now();
  project.refresh();
  const build = project.build();
  const diagnostics = [...build.diagnostics, ...build.typeErrors()];
  const texts = [...build.files].map((file) => build.compilation.edit(file)?.code);
  const ms = performance.now() - began;
  assert.deepEqual(diagnostics, []);
  return { ms, texts };
}

const cold = timeBuild().ms;
const times = [];
for (let step = edits; step > 0; step--) {
  fs.writeFileSync(beanFile(editedBean), beanSource(editedBean, step));
  const { ms, texts } = timeBuild();
  assert.ok(texts.some((text) => text?.includes(`'bean${editedBean}:' + (id + ${step})`)));
  times.push(ms);
}
project.close();
console.log(JSON.stringify({ cold, edit: times.toSorted((a, b) => a - b)[edits >> 1] }));

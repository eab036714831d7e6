// The direction of imports in the source. Imports of types count too.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listFiles, root } from '../support/files.js';

const files = ['runtime', 'transformer'].flatMap((folder) =>
  listFiles(path.join(root, folder)).map((file) => `${folder}/${file}`),
);
const textOf = (file) => fs.readFileSync(path.join(root, file), 'utf8');
const imports = new Map(
  files.map((file) => [
    file,
    ts
      .preProcessFile(textOf(file), true, true)
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => path.posix.join(path.posix.dirname(file), fileName).replace(/js$/, 'ts')),
  ]),
);

/** `runtime`, a folder of the transformer, one host, or `top` for the files that join the phases. */
function partOf(file) {
  const [first, second, third] = file.split('/');
  if (first === 'runtime') return first;
  return !third ? 'top' : second === 'hosts' ? `hosts/${third}` : second;
}

const base = ['model', 'diagnostics'];
const allowed = {
  runtime: [],
  model: ['diagnostics', 'runtime'],
  diagnostics: ['model'],
  library: base,
  read: [...base, 'library', 'runtime', 'top'],
  plan: base,
  check: [...base, 'plan', 'runtime'],
  remedies: [...base, 'read', 'plan', 'check'],
  emit: [...base, 'plan', 'top'],
  views: [...base, 'plan', 'check', 'top'],
  top: [...base, 'read', 'plan', 'check', 'remedies', 'emit'],
  driver: [...base, 'library', 'read', 'emit', 'top'],
  hosts: [...base, 'library', 'read', 'emit', 'views', 'driver'],
};

test('each part imports only the parts below it, and no host another', () => {
  const strays = [...imports].flatMap(([file, targets]) => {
    const part = partOf(file);
    const admitted = [part, ...allowed[part.split('/')[0]]];
    return targets.filter((target) => !admitted.includes(partOf(target))).map((target) => `${file} -> ${target}`);
  });
  assert.equal(strays, []);
  assert.ok([...imports.values()].flat().length > 1000);
});

test('no file imports itself, however indirectly', () => {
  const done = new Set();
  const circles = [];
  const visit = (file, way) => {
    if (way.includes(file)) return void circles.push([...way.slice(way.indexOf(file)), file].join(' -> '));
    if (done.has(file)) return;
    for (const target of imports.get(file)) visit(target, [...way, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  assert.equal(circles, []);
});

test("only the driver and the hosts load TypeScript, and only one file reaches into Node's loader", () => {
  const having = (pattern) => files.filter((file) => pattern.test(textOf(file)));
  const loaders = having(/^import (?!type )[^;]*from 'typescript|\)\('typescript'\)/m);
  assert.equal(
    loaders.filter((file) => !/^transformer\/(driver|hosts)\//.test(file)),
    [],
  );
  assert.equal(having(/\._(?:resolveFilename|compile|load)\b|\.runMain\b/), ['transformer/driver/node-internals.ts']);
});

test.run();

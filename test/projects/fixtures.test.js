// Every fixture gives the same plans, diagnostics and edited text on TypeScript 6 and 7. Arguments filter by name.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import { chooseEngine } from '../../dist/transformer/driver/compilers/choose.js';
import { memberBuilder } from '../../dist/transformer/driver/project/member-builder.js';
import { defaultOptions } from '../support/compile.js';
import { listFiles, root, scratchFolder, writeFiles } from '../support/files.js';
import { findFixtures } from '../support/fixtures.js';
import { typescripts } from './support.js';

const filters = process.argv.slice(2);
const scratch = scratchFolder();
const configFile = path.join(scratch, 'tsconfig.json');
const globals = path.join(scratch, 'globals.d.ts');
writeFiles(scratch, { 'globals.d.ts': 'declare const console: { log(...values: unknown[]): void };' });
const [classic, native] = [6, 7].map((major) => chooseEngine(root, { installed: typescripts[major] }).open());
const held = new Map();

function observe(engine, folder, { compilerOptions, roots }) {
  const paths = { prewire: [path.join(root, 'dist/runtime/index.d.ts')], ...compilerOptions.paths };
  const sources =
    roots ?? listFiles(folder, (name) => name === 'node_modules').filter((file) => /\.[cm]?tsx?$/.test(file));
  // Node's types take most of the time, and few fixtures need more of them than `console`.
  const needsNode = sources.some((file) =>
    /\b(node:|Buffer|process)\b/.test(fs.readFileSync(path.join(folder, file), 'utf8')),
  );
  const options = { ...defaultOptions, ...(!needsNode && { types: [] }), ...compilerOptions, paths };
  writeFiles(scratch, { 'tsconfig.json': { compilerOptions: options } });
  const member = {
    config: { file: path.join(folder, 'tsconfig.json'), written: { prewire: {} } },
    roots: [...sources.map((file) => path.join(folder, file)), ...(needsNode ? [] : [globals])],
    options: { ...engine.parseConfig(configFile).options, pathsBasePath: folder },
    foreign: new Set(),
  };
  const { snapshot, compilation, syntaxErrors, typeErrors } = memberBuilder(engine, member, 'emitted')([]);
  assert.equal(snapshot.compiler.version[0], engine === native ? '7' : '6');
  // TypeScript 7 keeps the library files parsed for as long as one snapshot holds them.
  held.get(engine)?.dispose();
  held.set(engine, snapshot);
  const emits = compilation?.diagnostics.every(({ severity }) => severity !== 'error');
  return {
    // TypeScript words its own errors as it likes.
    errors: [...syntaxErrors, ...typeErrors()].map(({ span }) => `${span.file}:${span.line}`).toSorted(),
    diagnostics: compilation?.diagnostics,
    edited: emits && snapshot.compiler.sourceFiles().map((file) => compilation.edit(file)?.code),
    // A hierarchy is functions, which are never equal.
    plans: compilation?.plans.map(({ hierarchy: _hierarchy, ...plan }) => inAnyOrder(structuredClone(plan))),
  };
}

/** Where a compiler prints an object type, it lists the members of a union in an order of its own. */
function inAnyOrder(plan) {
  const seen = new Set([plan]);
  for (const value of seen) {
    if (value.kind === 'plain' && value.text.includes(' | '))
      value.text = value.text
        .split(/[\s;]+/)
        .toSorted()
        .join(' ');
    for (const part of value instanceof Map ? value.values() : Object.values(value))
      if (typeof part === 'object' && part) seen.add(part);
  }
  return plan;
}

for (const [index, { name, folder, variants }] of findFixtures().entries()) {
  if (filters.length > 0 && !filters.some((part) => name.includes(part))) continue;
  // The decorator modes take turns, which halves the time.
  const variant = variants[index % variants.length];
  test(name, () => {
    const [actual, expected] = [native, classic].map((engine) => observe(engine, folder, variant));
    for (const part of Object.keys(expected)) assert.deepEqual(actual[part], expected[part]);
  });
}

test.after(() => native.close());
test.run();

// Builds and runs generated programs.
import path from 'node:path';
import ts from 'typescript';
import * as assert from 'uvu/assert';
import { defaultOptions } from '../support/compile.js';
import { buildProgram, runOutput } from '../support/programs.js';
import { advisor, kit, main } from './kit.js';
import { sourceOf } from './source.js';

const fileOf = (index) => `specimen-${index}`;

function filesOf(specimens, indexes, isAdvised, refuses) {
  return {
    'kit.ts': kit,
    'main.ts': main(indexes.map(fileOf), isAdvised),
    ...(isAdvised && { 'advisor.ts': advisor(refuses) }),
    ...Object.fromEntries(indexes.map((index) => [`${fileOf(index)}.ts`, sourceOf(specimens[index], isAdvised)])),
  };
}

const optionsOf = (legacy) => ({ experimentalDecorators: legacy, emitDecoratorMetadata: legacy });

function withTsc(files, legacy) {
  const compilerOptions = { ...defaultOptions, ...optionsOf(legacy), module: 'ESNext', noEmit: false };
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name.replace(/ts$/, 'js'),
      ts.transpileModule(text, { compilerOptions }).outputText,
    ]),
  );
}

async function printedBy(output, folder) {
  const { status, stdout, stderr } = await runOutput(output, folder);
  assert.is(status, 0, stderr);
  const lines = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return (index) => lines.find(({ file }) => file === fileOf(index));
}

/**
 * For each specimen, its diagnostics and, unless one is an error, what its run printed. Prewire's output is transpiled
 * by esbuild, or with `tsc` by TypeScript.
 */
export async function observe({ legacy, specimens }, { refuses, tsc }) {
  const build = async (indexes) => {
    const files = filesOf(specimens, indexes, true, refuses);
    return { files, ...(await buildProgram(files, { compilerOptions: optionsOf(legacy) })) };
  };
  const all = [...specimens.keys()];
  let built = await build(all);
  const { diagnostics, report } = built;
  const isIn = (index) => (each) => path.basename(each.span.file, '.ts') === fileOf(index);
  assert.ok(
    diagnostics.every((each) => each.name !== 'typescript' && all.some((index) => isIn(index)(each))),
    report,
  );

  const sound = all.filter((index) => !diagnostics.filter(isIn(index)).some(({ severity }) => severity === 'error'));
  if (sound.length < all.length && sound.length > 0) built = await build(sound);
  const edited = (name) => built.compilation.edit(path.join(built.folder, name))?.code ?? built.files[name];
  const output =
    sound.length > 0 &&
    (tsc
      ? withTsc(Object.fromEntries(Object.keys(built.files).map((name) => [name, edited(name)])), legacy)
      : built.output);
  const printed = output ? await printedBy(output, built.folder) : () => undefined;
  return all.map((index) => ({ diagnostics: diagnostics.filter(isIn(index)), run: printed(index) }));
}

/** What the same specimens print without Prewire, compiled by TypeScript. */
export async function observeByHand({ legacy, specimens }) {
  const all = [...specimens.keys()];
  return all.map(await printedBy(withTsc(filesOf(specimens, all, false), legacy), 'by-hand'));
}

/** Fails with the specimen, so that it can be read without shrinking. */
export function about(specimen, legacy, what) {
  return `${what}\n${JSON.stringify({ legacy, ...specimen })}\n${sourceOf(specimen, true)}`;
}

import * as esbuild from 'esbuild';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { root } from '../support/files.js';

async function bundle(contents) {
  const options = { bundle: true, write: false, format: 'esm', platform: 'browser', logLevel: 'silent' };
  return (await esbuild.build({ ...options, stdin: { contents, resolveDir: root } })).outputFiles[0].text;
}

test('a program without caches gets none of their code', async () => {
  assert.not.match(await bundle("export { createContext } from 'prewire';"), /cache/i);
});

test('the cache runtime bundles for a browser', async () => {
  const code = await bundle("export * from 'prewire/generated/cache'; export { createCache } from 'prewire';");
  assert.match(code, 'CachedMethod');
  assert.not.match(code, /\bnode:|\bProxy\b|\beval\(/);
});

test.run();

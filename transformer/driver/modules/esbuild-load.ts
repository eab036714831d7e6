import type { OnLoadResult } from 'esbuild';
import { basename } from 'node:path';
import { withInlineMap } from './maps.js';
import type { ModuleSource } from './source.js';
import { transpileInOrder } from './transpile.js';
import { withDecoratorMetadata } from './with-typescript.js';

/** A wide net for esbuild's own filter; `isSourceName` has the last word. */
export const typeScriptFiles = /\.[cm]?tsx?$/;

/**
 * Hands esbuild a file as TypeScript, so that the target and the other settings of the build apply to it. Where the
 * output `canRequire`, a file that runs code between its imports goes as CommonJS, which keeps them in their places.
 */
export function esbuildLoad(source: ModuleSource, canRequire: boolean): OnLoadResult {
  const { file } = source;
  const inOrder = canRequire && source.importsLate;
  const { code, map } = inOrder ? transpileInOrder(source) : withDecoratorMetadata(source);
  return {
    contents: map ? withInlineMap(code, { ...map, sources: [encodeURIComponent(basename(file))] }) : code,
    loader: inOrder ? 'js' : file.endsWith('x') ? 'tsx' : 'ts',
  };
}

import type { OnLoadResult } from 'esbuild';
import { basename } from 'node:path';
import { withInlineMap, type Source } from '../modules/source.js';
import { withDecoratorMetadata } from '../modules/transpile.js';

/** A wide net for esbuild's own filter; `isTypeScript` has the last word. */
export const typeScriptFiles = /\.[cm]?tsx?$/;

/** Hands esbuild a file as TypeScript, so that the target and the other settings of the build apply to it. */
export function esbuildLoad(source: Source): OnLoadResult {
  const { file, code, map } = withDecoratorMetadata(source);
  return {
    contents: map ? withInlineMap(code, { ...map, sources: [encodeURIComponent(basename(file))] }) : code,
    loader: file.endsWith('x') ? 'tsx' : 'ts',
  };
}

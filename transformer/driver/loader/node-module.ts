import { pathToFileURL } from 'node:url';
import { fromEsbuild, isEsbuildFailure } from '../modules/esbuild-errors.js';
import { withInlineMap } from '../modules/maps.js';
import { isCommonJs, type ModuleSource } from '../modules/source.js';
import { transpile, transpileInOrder, type Transpiled } from '../modules/transpile.js';
import { exitWith } from '../terminal.js';

/** JavaScript for Node's loaders, with its source map inline. */
export interface NodeModule {
  readonly format: 'module' | 'commonjs';
  readonly source: string;
}

const target = `node${process.versions.node}`;

export type Loading = 'import' | 'require';

/**
 * For `import`, a file in the module format that `tsc` and Node would give it; for `require`, as CommonJS whatever its
 * own format. Ends the process where that cannot be.
 */
export function nodeModule(source: ModuleSource, by: Loading): NodeModule {
  try {
    const commonJs = by === 'require' ? required(source) : isCommonJs(source) ? tryCommonJs(source) : undefined;
    return { format: commonJs ? 'commonjs' : 'module', source: finish(commonJs ?? forNode(source, 'esm'), source) };
  } catch (error) {
    if (!isEsbuildFailure(error)) throw error;
    return exitWith(error.errors.map((message) => fromEsbuild(message, () => source)));
  }
}

function required(source: ModuleSource): Transpiled {
  return source.importsLate ? transpileInOrder(source, { target }) : forNode(source, 'cjs');
}

/** Like Node, takes a file with top-level `await` or `import.meta` for an ES module after all. */
function tryCommonJs(source: ModuleSource): Transpiled | undefined {
  try {
    const result = forNode(source, 'cjs');
    return result.warnings.some(({ id }) => id === 'empty-import-meta') ? undefined : result;
  } catch (error) {
    if (isEsbuildFailure(error)) return undefined;
    throw error;
  }
}

function forNode(source: ModuleSource, format: 'esm' | 'cjs'): Transpiled {
  return transpile(source, { format, platform: 'node', target });
}

function finish({ code, map }: Transpiled, { file }: ModuleSource): string {
  return withInlineMap(code, { ...map, sources: [pathToFileURL(file).href] });
}

import { pathToFileURL } from 'node:url';
import { isEsbuildFailure } from '../modules/esbuild-errors.js';
import { isCommonJs, withInlineMap, type Source } from '../modules/source.js';
import { transpile, transpileInOrder, type Transpiled } from '../modules/transpile.js';

/** JavaScript for Node's loaders, with its source map inline. */
export interface NodeModule {
  readonly format: 'module' | 'commonjs';
  readonly source: string;
}

const target = `node${process.versions.node}`;

/** A file in the module format that `tsc` and Node would give it. */
export function nodeModule(source: Source): NodeModule {
  const commonJs = isCommonJs(source) ? tryCommonJs(source) : undefined;
  if (commonJs) return { format: 'commonjs', source: finish(commonJs, source) };
  return { format: 'module', source: finish(forNode(source, 'esm'), source) };
}

/** A file for `require()`, whatever its own format. */
export function requiredModule(source: Source): string {
  return finish(source.importsLate ? transpileInOrder(source, { target }) : forNode(source, 'cjs'), source);
}

/** Like Node, takes a file with top-level `await` or `import.meta` for an ES module after all. */
function tryCommonJs(source: Source): Transpiled | undefined {
  try {
    const result = forNode(source, 'cjs');
    return result.warnings.some(({ id }) => id === 'empty-import-meta') ? undefined : result;
  } catch (error) {
    if (isEsbuildFailure(error)) return undefined;
    throw error;
  }
}

function forNode(source: Source, format: 'esm' | 'cjs'): Transpiled {
  return transpile(source, { format, platform: 'node', target });
}

function finish({ code, map }: Transpiled, { file }: Source): string {
  return withInlineMap(code, { ...map, sources: [pathToFileURL(file).href] });
}

/**
 * An ES module that stands for a CommonJS one. Node would look for the exported names in the file on disk, which is
 * TypeScript; they are taken instead from the list that esbuild appends to its output for that very purpose.
 */
export function importFacade(file: string, commonJs: string): string {
  const list = /^0 && \(module\.exports = \{([^]*?)\}\);$/m.exec(commonJs)?.[1] ?? '';
  const lines = [
    "import { createRequire } from 'node:module';",
    `const all = createRequire(import.meta.url)(${JSON.stringify(file)});`,
    "export default all?.__esModule && 'default' in all ? all.default : all;",
  ];
  list.split(',\n').forEach((item, index) => {
    const from = /^\s*\.\.\.require\((.*)\)/.exec(item)?.[1];
    const name = /^\s*"?([^\s":]+)/.exec(item)?.[1];
    if (from) lines.push(`export * from ${from};`);
    else if (name) lines.push(`const v${index} = all["${name}"]; export { v${index} as "${name}" };`);
  });
  return lines.join('\n');
}

import { dirname, extname } from 'node:path';
import { withInlineMap } from '../../driver/modules/maps.js';
import type { ModuleSource, SourceMap } from '../../driver/modules/source.js';
import { definesFields, transpileWith, withDecoratorMetadata } from '../../driver/modules/with-typescript.js';
import { loadTypeScript } from '../../driver/typescript-internals.js';
import { hoistingMocks } from './hoist.js';

const passedOn = [
  'experimentalDecorators',
  'verbatimModuleSyntax',
  'esModuleInterop',
  'jsx',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
];

/**
 * One file as Jest runs it: as an ES module, or as CommonJS. TypeScript writes it, and not esbuild, since tests count on
 * what it writes: `jest.spyOn` can replace an export, `import()` can be mocked, and no class is renamed.
 */
export function forJest(source: ModuleSource, isModule: boolean): { code: string; map?: SourceMap } {
  const typescript = loadTypeScript();
  const { file, options } = source;
  const written = Object.fromEntries(passedOn.map((name) => [name, options[name]]));
  const { options: own } = typescript.convertCompilerOptionsFromJson(written, dirname(file));
  const isLowered =
    own.jsx !== undefined && own.jsx !== typescript.JsxEmit.Preserve && own.jsx !== typescript.JsxEmit.ReactNative;
  const { code, map } = transpileWith(typescript, withDecoratorMetadata(source), {
    // An extension such as `.mts` would overrule the format.
    fileName: `module${extname(file).replace(/[cm]/, '')}`,
    compilerOptions: {
      ...own,
      // No later tool is there to take JSX that the project preserves.
      jsx: isLowered ? own.jsx : typescript.JsxEmit.ReactJSX,
      target: typescript.ScriptTarget.ES2022,
      module: isModule ? typescript.ModuleKind.Preserve : typescript.ModuleKind.CommonJS,
      useDefineForClassFields: definesFields(options),
      ignoreDeprecations: '6.0',
    },
    transformers: { before: isModule ? [] : [hoistingMocks(typescript)] },
  });
  // The step that adds coverage counters finds a map only in the code.
  return { code: withInlineMap(code, map!), map };
}

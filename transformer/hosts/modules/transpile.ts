import remapping from '@jridgewell/remapping';
import { transformSync, type Message, type TransformOptions } from 'esbuild';
import { createRequire } from 'node:module';
import type ts from 'typescript';
import { withSlashes, type CompilerOptions, type Source, type SourceMap } from './source.js';

/** What TypeScript accepts, and Node 20, most browsers and the bundlers' own parsers do not. */
export const lowered = { decorators: false, using: false } as const;

export interface Transpiled {
  readonly code: string;
  /** To the user's text. */
  readonly map: SourceMap;
  readonly warnings: readonly Message[];
}

type Settings = Pick<TransformOptions, 'format' | 'platform' | 'target'> & { readonly keepJsx?: boolean };

/** Turns one file into JavaScript. Throws what `isEsbuildFailure` recognises. */
export function transpile(original: Source, { keepJsx, ...settings }: Settings = {}): Transpiled {
  const source = withDecoratorMetadata(original);
  const { code, map, warnings } = transformSync(source.code, {
    ...settings,
    loader: source.file.endsWith('x') ? 'tsx' : 'ts',
    sourcefile: source.file,
    sourcemap: 'external',
    supported: lowered,
    logLevel: 'silent',
    ...(keepJsx ? { jsx: 'preserve' } : {}),
    tsconfigRaw: { compilerOptions: esbuildOptions(source.options, keepJsx) },
  });
  return { code, map: chain(map, source), warnings };
}

const readByEsbuild = [
  'alwaysStrict',
  'experimentalDecorators',
  'importsNotUsedAsValues',
  'preserveValueImports',
  'strict',
  'target',
  'useDefineForClassFields',
  'verbatimModuleSyntax',
];
const jsxOptions = ['jsx', 'jsxFactory', 'jsxFragmentFactory', 'jsxImportSource'];

function esbuildOptions(options: CompilerOptions, keepJsx = false): Record<string, unknown> {
  const names = keepJsx ? [...readByEsbuild, ...jsxOptions.slice(1)] : [...readByEsbuild, ...jsxOptions];
  return Object.fromEntries(names.map((name) => [name, options[name]]));
}

/** esbuild ignores `emitDecoratorMetadata`, on which other libraries' decorators rely, so TypeScript lowers those. */
export function withDecoratorMetadata(source: Source): Source {
  const { file, options } = source;
  if (!options.emitDecoratorMetadata || !options.experimentalDecorators || !/(?:^|[\s(,])@\w/.test(source.code)) {
    return source;
  }
  const typescript = createRequire(import.meta.url)('typescript') as typeof ts;
  const { outputText, sourceMapText } = typescript.transpileModule(source.code, {
    fileName: file,
    compilerOptions: {
      target: typescript.ScriptTarget.ESNext,
      module: typescript.ModuleKind.Preserve,
      jsx: typescript.JsxEmit.Preserve,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      strictNullChecks: Boolean(options.strictNullChecks ?? options.strict ?? true),
      verbatimModuleSyntax: Boolean(options.verbatimModuleSyntax),
      useDefineForClassFields: Boolean(
        options.useDefineForClassFields ?? !/^es(?:[356]|201\d|202[01])$/i.test(String(options.target)),
      ),
      sourceMap: true,
      inlineSources: true,
    },
  });
  const code = outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, '');
  return { ...source, code, map: chain(sourceMapText!, source) };
}

/** Leads a map of `source.code` on to the user's text. */
function chain(json: string, source: Source): SourceMap {
  const map = source.map ? remapping([json, source.map], () => null) : (JSON.parse(json) as SourceMap);
  return {
    version: 3,
    sources: [withSlashes(source.file)],
    sourcesContent: source.map?.sourcesContent ?? [source.code],
    names: [...map.names],
    mappings: map.mappings as string,
  };
}

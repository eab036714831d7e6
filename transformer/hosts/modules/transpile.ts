import remapping from '@jridgewell/remapping';
import { transformSync, type Message, type TransformOptions } from 'esbuild';
import { createRequire } from 'node:module';
import type ts from 'typescript';
import { withSlashes, type Source, type SourceMap } from './source.js';

/** What TypeScript accepts, and Node 20, most browsers and the bundlers' own parsers do not. */
export const lowered = { decorators: false, using: false } as const;

export interface Transpiled {
  readonly code: string;
  /** To the user's text. */
  readonly map: SourceMap;
  readonly warnings: readonly Message[];
}

type Settings = Pick<TransformOptions, 'format' | 'platform' | 'target'>;

/** Turns one file into JavaScript. Throws what `isEsbuildFailure` recognises. */
export function transpile(original: Source, settings: Settings = {}): Transpiled {
  const source = withDecoratorMetadata(original);
  const isTsx = source.file.endsWith('x');
  // In a bundler, preserved JSX is for a later plugin. esbuild would drop the import of its factory as unused.
  const keepsJsx = isTsx && source.options.jsx === 'preserve' && settings.platform !== 'node';
  const { jsxFactory = 'React', jsxFragmentFactory = 'React' } = source.options;
  const text = keepsJsx ? `${source.code}\n;() => [${jsxFactory}, ${jsxFragmentFactory}];` : source.code;
  const { code, map, warnings } = transformSync(text, {
    ...settings,
    loader: isTsx ? 'tsx' : 'ts',
    sourcefile: source.file,
    sourcemap: 'external',
    supported: lowered,
    logLevel: 'silent',
    ...(keepsJsx ? { jsx: 'preserve' } : {}),
    tsconfigRaw: { compilerOptions: Object.fromEntries(readByEsbuild.map((name) => [name, source.options[name]])) },
  });
  return { code, map: chain(map, source), warnings };
}

const readByEsbuild = [
  'alwaysStrict',
  'experimentalDecorators',
  'importsNotUsedAsValues',
  'jsx',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
  'preserveValueImports',
  'strict',
  'target',
  'useDefineForClassFields',
  'verbatimModuleSyntax',
];

/** Whether a text may hold what is `lowered`. */
export function mayNeedLowering(code: string): boolean {
  return /(?:^[ \t\w]*|[{;}] +)@\w|\b(?:using|accessor)\s+[\w$#]/m.test(code);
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

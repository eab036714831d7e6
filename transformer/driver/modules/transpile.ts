import { transformSync, type Message, type TransformOptions } from 'esbuild';
import { chain } from './maps.js';
import type { ModuleSource, SourceMap } from './source.js';
import { withDecoratorMetadata, withImportsInPlace } from './with-typescript.js';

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
export function transpile(original: ModuleSource, settings: Settings = {}): Transpiled {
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

/** Turns a file that `importsLate` into CommonJS in which, as under `tsc`, each import is loaded where it stands. */
export function transpileInOrder(source: ModuleSource, settings: Omit<Settings, 'format'> = {}): Transpiled {
  const { code, map, warnings } = transpile(source, { ...settings, platform: 'node' });
  const commonJs = withImportsInPlace({ ...source, code, map });
  return { code: commonJs.code, map: commonJs.map!, warnings };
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

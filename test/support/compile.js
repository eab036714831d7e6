import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { compile } from '../../dist/transformer/compile.js';
import { classicCompiler } from '../../dist/transformer/driver/compilers/classic.js';
import { listFiles, root } from './files.js';

/** What a program is compiled with, unless it says otherwise. Spelled as in a tsconfig.json. */
export const defaultOptions = {
  target: 'ES2022',
  lib: ['ES2023', 'ESNext.Disposable'],
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

const sharedFolders = ['node_modules', 'dist'].map((name) => path.join(root, name, '/'));
const isShared = (file) => sharedFolders.some((folder) => file.startsWith(folder));
const sharedFiles = new Map();
const sharedResolutions = new Map();
const packageJsons = ts.createModuleResolutionCache(root, (file) => file).getPackageJsonInfoCache();

/**
 * Compiles the TypeScript below a folder inside the checkout, in this process, with library files parsed only once.
 * Gives `{ diagnostics, compilation }`: TypeScript's errors, then Prewire's. A syntax error leaves no `compilation`.
 */
export function compileFolder(folder, settings = {}) {
  const { compilerOptions = {}, prewire = {}, roots = sourcesOf(folder), typeCheck = true } = settings;
  const { options, errors } = ts.convertCompilerOptionsFromJson({ ...defaultOptions, ...compilerOptions }, folder);
  if (errors.length > 0) return { diagnostics: errors.map(fromTypeScript) };
  options.pathsBasePath = folder;
  const rootNames = roots.map((file) => path.resolve(folder, file));
  const program = ts.createProgram({ rootNames, options, host: createHost(folder, options) });
  const ownFiles = program.getSourceFiles().filter((file) => !isShared(file.fileName));

  const syntaxErrors = ownFiles.flatMap((file) => program.getSyntacticDiagnostics(file));
  if (syntaxErrors.length > 0) return { diagnostics: syntaxErrors.map(fromTypeScript) };

  // Unless it says otherwise, a program without a context is taken for a library.
  const offer = prewire.library === false ? undefined : { library: prewire.library, composite: true, roots: rootNames };
  const compilation = compile(classicCompiler(ts, program), {
    projectFolder: folder,
    importExtension: 'emitted',
    strict: prewire.strict,
    offer,
  });
  if (compilation.missingFiles.length > 0) {
    return compileFolder(folder, { ...settings, roots: [...rootNames, ...compilation.missingFiles] });
  }
  const typeErrors = typeCheck
    ? [...program.getOptionsDiagnostics(), ...ownFiles.flatMap((file) => program.getSemanticDiagnostics(file))]
    : [];
  return { compilation, diagnostics: [...typeErrors.map(fromTypeScript), ...compilation.diagnostics] };
}

function sourcesOf(folder) {
  return listFiles(folder, (name) => name === 'node_modules').filter((file) => /\.[cm]?tsx?$/.test(file));
}

function createHost(folder, options) {
  const host = ts.createCompilerHost(options, true);
  const cache = ts.createModuleResolutionCache(folder, (file) => file, options, packageJsons);
  const share = (table, file, key, make) => {
    if (!isShared(file)) return make();
    if (!table.has(key)) table.set(key, make());
    return table.get(key);
  };
  return {
    ...host,
    getCurrentDirectory: () => folder,
    getModuleResolutionCache: () => cache,
    getSourceFile: (file, ...rest) => share(sharedFiles, file, file, () => host.getSourceFile(file, ...rest)),
    resolveModuleNameLiterals: (literals, from, _reference, _options, sourceFile) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(sourceFile, literal, options);
        // A package below the folder has a package.json of its own, which hides the checkout's name from it.
        const place = /^prewire(\/|$)/.test(literal.text) ? path.join(root, 'dist/index.ts') : from;
        return share(sharedResolutions, place, `${place}\n${literal.text}\n${mode}`, () =>
          ts.resolveModuleName(literal.text, place, options, host, cache, undefined, mode),
        );
      }),
  };
}

function fromTypeScript({ code, messageText, file, start, length }) {
  const place = file?.getLineAndCharacterOfPosition(start);
  return {
    name: 'typescript',
    code,
    severity: 'error',
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    span: file && {
      file: file.fileName,
      start,
      end: start + length,
      line: place.line + 1,
      column: place.character + 1,
    },
    notes: [],
    help: [],
  };
}

/** A file's text as the bundler or transpiler gets it: edited, with its source map inline, or as it is on disk. */
export function editedText(compilation, file) {
  const edited = compilation.edit(file);
  if (!edited) return fs.readFileSync(file, 'utf8');
  const map = Buffer.from(JSON.stringify(edited.map())).toString('base64');
  return `${edited.code}\n//# sourceMappingURL=data:application/json;base64,${map}\n`;
}

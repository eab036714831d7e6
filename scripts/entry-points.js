import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { root } from './checkout.js';

/** Each public entry point of package.json's `exports`, as `{ specifier, file }` with its built declarations. */
function entryPoints() {
  const { name, exports } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  return Object.entries(exports).flatMap(([subpath, target]) => {
    if (subpath.startsWith('./generated/') || subpath.endsWith('.json')) return [];
    const script = typeof target === 'string' ? target : target.default;
    const file = path.join(root, script.replace(/\.([cm]?)js$/, '.d.$1ts'));
    const specifier = name + subpath.slice(1);
    if (!subpath.includes('*')) return [{ specifier, file }];
    const stems = fs.readdirSync(path.dirname(file)).flatMap((each) => /^(.*)\.d\.ts$/.exec(each)?.[1] ?? []);
    return stems.toSorted().map((stem) => ({ specifier: specifier.replace('*', stem), file: file.replace('*', stem) }));
  });
}

/** The entry points, each with its `names` as `{ name, declarations }`, and a way to follow a name in those. */
export function readEntryPoints() {
  const entries = entryPoints();
  // Names and comments need no types, so neither TypeScript's library nor other packages are loaded.
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const host = ts.createCompilerHost(options, true);
  const { getSourceFile } = host;
  const dist = path.join(root, 'dist');
  host.getSourceFile = (file, ...rest) =>
    path.resolve(file).startsWith(dist) ? getSourceFile(file, ...rest) : undefined;
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    options,
    host,
  );
  const checker = program.getTypeChecker();
  const declarationsOf = (symbol) =>
    (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations ?? [];
  return entries.map(({ specifier, file }) => {
    const source = program.getSourceFile(file);
    if (!source) throw new Error(`${specifier} has no declarations at ${file}. Run \`npm run build\`.`);
    const module = checker.getSymbolAtLocation(source);
    const assigned = module.exports.get('export=');
    // `module.exports` is the default export again, for `require()`.
    const symbols = checker.getExportsOfModule(module).filter(({ name }) => name !== 'module.exports');
    const names = (assigned ? [assigned] : symbols).map((symbol) => ({
      name: symbol === assigned ? 'default' : symbol.name,
      declarations: declarationsOf(symbol),
    }));
    return { specifier, names, declarationsAt: (node) => declarationsOf(checker.getSymbolAtLocation(node) ?? {}) };
  });
}

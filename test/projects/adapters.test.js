// The three adapters must give the reader the same answer to every question about every node.
import assert from 'node:assert/strict';
import path from 'node:path';
import ts6 from 'typescript';
import ts5 from 'typescript5';
import { test } from 'uvu';
import { classicCompiler } from '../../dist/transformer/driver/compilers/classic.js';
import { loadNativeModules } from '../../dist/transformer/driver/compilers/native-api.js';
import { nativeEngine } from '../../dist/transformer/driver/compilers/native-engine.js';
import { typescripts, writeProject } from './support.js';

const folder = writeProject({
  'src/named.ts': 'export default class Named<T> { value!: T; read(): T { return this.value; } }',
  'src/indirect.ts': 'class Indirect {}\nexport default Indirect;',
  'src/unnamed.ts': 'export default class {}',
  'src/barrel.ts': "export { default as Renamed } from './named.js';\nexport * as all from './named.js';",
  'src/main.ts': `\uFEFF// 😀 é\r
import Named from './named.js';
import Indirect from './indirect.js';
import Unnamed from './unnamed.js';
import { Renamed, all } from './barrel.js';
import { Lost } from './lost.js';
export namespace Space { export interface Shape<T> { size?: T; area?(): number } }
interface Plain extends Space.Shape<string> { [key: string]: unknown }
enum Colour { Red = 'red', Green = 'green' }
enum Single { Only }
type Pair<T> = { first: T; second: readonly T[] };
type Handler = (event: Date, ...rest: number[]) => Promise<void>;
type Either<T> = Pair<T> | Handler;
declare function take(a: Either<Colour>, b: { [K in keyof Pair<1>]: K }, c: Colour.Red, d: typeof mixin): void;
const mixin = <B extends new (...args: any[]) => object>(base: B) => class extends base { mixed = 1; };
export class Mixed extends mixin(Indirect) {}
export class Main<K extends string = 'k'> extends Named<Date> implements Space.Shape<K> {
  #secret = 1;
  optional?: 'b' | 'a' | null;
  certain!: Map<K, Renamed<boolean>>;
  static { void 0; }
  constructor(private readonly held: all.default<Unnamed>, lost?: Lost) { super(); }
  get colour(): Colour { return Colour.Red; }
  *[Symbol.iterator]() { yield this.#secret; }
  async all(a: [1, string?], b: Pair<K>, c: Handler, d: Plain & Indirect, e: Single, f: \`x\${string}\`, g: 1n, h: true) {
    const [, second] = a;
    const made = { Indirect, second, type: Main };
    return this.held.read() ?? made;
  }
  self() { return this; }
}
`,
});
const main = path.join(folder, 'src/main.ts');

function describe(compiler, type, depth = 0) {
  if (!type) return 'none';
  const view = compiler.view(type);
  const list = (types) => (depth > 2 ? '…' : types.map((part) => describe(compiler, part, depth + 1)).join());
  if (view.kind === 'anonymous') return `anonymous ${view.alias?.declared.name}<${list(view.alias?.args ?? [])}>`;
  const name = view.name ?? view.value ?? view.declared?.name ?? compiler.aliasOf(type)?.declared.name ?? '';
  return `${view.kind} ${name}<${list(view.members ?? view.args ?? (view.element ? [view.element] : []))}>`;
}

function placeOf(compiler, declared) {
  const [node] = declared && !declared.isBuiltIn ? declared.nodes() : [];
  return node && `${compiler.kind(node)} ${node.getStart()}`;
}

function members(compiler, type) {
  const { kind, declared } = compiler.view(type);
  if (kind === 'parameter') return describe(compiler, compiler.constraintOf(type));
  if (declared?.isBuiltIn || (kind !== 'instance' && kind !== 'anonymous')) return '';
  return [
    ...compiler.properties(type).map(({ name, form, optional, type: typeOf, declared: source }) => {
      assert.equal(compiler.propertyType(type, name), typeOf(), name);
      return `${form} ${name}${optional ? '?' : ''}: ${describe(compiler, typeOf())} at ${placeOf(compiler, source())}`;
    }),
    ...compiler
      .callSignatures(type)
      .flatMap(({ parameters, returns }) => [...parameters, returns].map((part) => describe(compiler, part))),
    describe(compiler, compiler.indexType(type)),
  ].join('; ');
}

function interview(compiler) {
  const answers = [];
  const source = compiler.sourceFile(main);
  const visit = (node) => {
    const kind = compiler.kind(node);
    const say = (text) => answers.push(`${kind} ${source.text.slice(node.getStart(), node.end).slice(0, 24)}: ${text}`);
    say(`${node.getStart()}-${node.end} ${JSON.stringify(source.getLineAndCharacterOfPosition(node.end))}`);
    if (/^(Identifier|QualifiedName|PropertyAccessExpression)$/.test(kind)) {
      const declared = compiler.symbolAt(node);
      const where = declared?.isBuiltIn ? 'lib' : declared?.nodes().map(compiler.kind).join();
      say(`is ${path.basename(declared?.name ?? 'unresolved')} ${where}`);
    }
    if (/^(Parameter|(Property|Method)(Declaration|Signature))$/.test(kind))
      say(`optional ${compiler.isOptional(node)}`);
    if (
      /^(Class\w+n|InterfaceDeclaration|Parameter|PropertyDeclaration|TypeReference|ExpressionWithTypeArguments)$/.test(
        kind,
      )
    ) {
      const type = compiler.typeAt(node);
      say(`has ${describe(compiler, type)} {${members(compiler, type)}}`);
      say(`is made by ${placeOf(compiler, compiler.declarationOf(type))}`);
    }
    if (kind === 'ExpressionWithTypeArguments') say(`names ${(node.expression.name ?? node.expression).text}`);
    if (kind === 'ClassDeclaration') say(`extends ${describe(compiler, compiler.baseTypeOf(node))}`);
    if (kind === 'MethodDeclaration') say(`returns ${describe(compiler, compiler.returnTypeOf(node))}`);
    node.forEachChild((child) => void visit(child));
  };
  visit(source);
  return { answers, files: compiler.sourceFiles(), declarations: compiler.declarationFiles() };
}

function classic(ts) {
  const { config } = ts.readConfigFile(path.join(folder, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  return interview(classicCompiler(ts, ts.createProgram(fileNames, options)));
}

const expected = classic(ts6);

test('TypeScript 6 gives the answers that the reader counts on', () => {
  for (const answer of [
    'Identifier Renamed: is Named ClassDeclaration',
    'Identifier Indirect: is Indirect ClassDeclaration',
    'Identifier Unnamed: is default ClassDeclaration',
    'Identifier Lost: is unresolved undefined',
    'Identifier Date: is Date lib',
    'TypeReference Lost: has error <> {}',
    'ExpressionWithTypeArguments Space.Shape<K>: names Shape',
    'MethodDeclaration self() { return this; }: returns parameter this<>',
  ]) {
    assert.ok(expected.answers.includes(answer), answer);
  }
  assert.ok(!expected.answers.includes('Identifier Indirect: is Indirect ShorthandPropertyAssignment'));
  assert.deepEqual(
    expected.answers.filter((answer) => /^(First|Last)/.test(answer)),
    [],
  );
});

test('TypeScript 5.9 answers as 6 does', () => {
  assert.deepEqual(classic(ts5), expected);
});

test('TypeScript 7 answers as 6 does', () => {
  const engine = nativeEngine(loadNativeModules(path.join(typescripts[7], 'package.json')), folder);
  try {
    const { fileNames, options } = engine.parseConfig(path.join(folder, 'tsconfig.json'));
    const actual = interview(engine.load(fileNames, options).compiler);
    assert.deepEqual(
      actual.answers.filter((answer, index) => answer !== expected.answers[index]),
      expected.answers.filter((answer, index) => answer !== actual.answers[index]),
    );
    assert.deepEqual(actual, expected);
  } finally {
    engine.close();
  }
});

test.run();

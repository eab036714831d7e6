import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { chooseEngine } from '../../dist/transformer/driver/compilers/choose.js';
import { readCacheSignature, readResultShape } from '../../dist/transformer/read/caching/signature.js';
import { createShapeReader } from '../../dist/transformer/read/caching/shapes.js';
import { root, temporaryFolder, writeFiles } from '../support/files.js';

const source = `
type Id = string & { readonly brand: 'id' };
enum Size { Small = 1, Large = 2 }
interface Tree { children: Tree[]; parent?: Tree }
type Unfolding<T> = { next: Unfolding<[T]>; other: Unfolding<T[]> };
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
class Vault { #key = 1; open() { return this.#key; } }
interface Query<T> extends Promise<T> { limit(n: number): this }
const PREFIX = 'user';

export interface Samples {
  branded(id: Id, size: Size, flag?: boolean): void;
  unions(a: 'b' | 'a' | Date | null, b: null | Date | 'a' | 'b'): { z: number } | { a: string };
  recursive(tree: Tree): Unfolding<number>;
  platform(a: ReadonlyMap<string, Set<number>>, b: Uint8Array, c: Vault, d: () => void): \`\${Digit}\${Digit}\`;
  overloaded(id: number): Promise<string>;
  overloaded(id: string, deep: boolean): Promise<number>;
  defaulted(page?: number): number | Promise<number>;
  thenable(): Query<Date>;
  untyped(): any;
}

export const keys = {
  template: (id: number) => \`\${PREFIX}:\${id}/x\`,
  joined: (user: { id: number }) => PREFIX + ':' + user.id,
  list: ({ id }: { id: number }) => ['user', id],
  computed: (name: string) => name.trim(),
};
`;
const parameterCounts = {
  branded: 3,
  unions: 2,
  recursive: 1,
  platform: 4,
  overloaded: 2,
  defaulted: 1,
  thenable: 0,
  untyped: 0,
};

const folder = temporaryFolder();
writeFiles(folder, {
  'main.ts': source,
  'tsconfig.json': { compilerOptions: { strict: true, target: 'ES2022', lib: ['ES2022'], types: [] } },
});

function readWith(typescript) {
  const engine = chooseEngine(folder, { installed: path.join(root, 'node_modules', typescript) }).open();
  try {
    const { fileNames, options } = engine.parseConfig(path.join(folder, 'tsconfig.json'));
    const { compiler } = engine.load(fileNames, options);
    const shapes = createShapeReader(compiler);
    const [samples, keys] = [...compiler.sourceFile(fileNames[0]).statements].slice(-2);
    const result = { version: compiler.version[0] };
    for (const [name, length] of Object.entries(parameterCounts)) {
      const parameters = Array.from({ length }, () => ({ name: 'x', rest: false, hasDefault: name === 'defaulted' }));
      result[name] = readCacheSignature(
        compiler,
        shapes,
        compiler.propertyType(compiler.typeAt(samples), name),
        parameters,
      );
    }
    for (const { name, initializer } of keys.declarationList.declarations[0].initializer.properties) {
      result[name.text] = readResultShape(compiler, shapes, compiler.typeAt(initializer), initializer);
    }
    return result;
  } finally {
    engine.close();
  }
}

const read = readWith('typescript');
const texts = ({ parameters, value, timing }) => [...parameters.map(({ text }) => text), value.text, timing];

test('TypeScript 6 and 7 give the same shapes', () => {
  assert.equal(readWith('typescript7'), { ...read, version: '7' });
});

test('a brand is its primitive, and an enum its values', () => {
  const [id, size, flag] = read.branded.parameters;
  assert.equal(id.nodes, [{ kind: 'string' }]);
  assert.equal(
    size.nodes.map(({ literal }) => literal),
    [undefined, 1, 2],
  );
  assert.is(flag.text, 'boolean | undefined');
});

test('the order in which a union is written does not show', () => {
  assert.equal(read.unions.parameters[0], read.unions.parameters[1]);
});

test('recursive and endless types are finite', () => {
  assert.is(read.recursive.parameters[0].nodes.length, 4);
  assert.ok(read.recursive.value.nodes.length < 300);
  assert.equal(read.recursive.value.nodes.at(-1), { kind: 'unknown' });
  assert.equal(read.platform.value.nodes, [{ kind: 'string' }]);
});

test("the platform's classes, hidden state and functions are recognised", () => {
  const [map, bytes, vault, callback] = read.platform.parameters.map(({ nodes }) => nodes[0]);
  assert.equal(map, { kind: 'builtin', name: 'Map', args: [1, 2] });
  assert.equal(bytes, { kind: 'builtin', name: 'Uint8Array', args: [] });
  assert.equal([vault.isClass, vault.hasBehaviour, vault.hasHiddenState, vault.fields], [true, true, true, []]);
  assert.equal(callback, { kind: 'function' });
});

test('overloads unite, defaults apply and promises are unwrapped', () => {
  assert.equal(texts(read.overloaded), ['number | string', 'boolean | undefined', 'number | string', 'async']);
  assert.equal(texts(read.defaulted), ['number', 'number', 'either']);
  assert.equal(texts(read.thenable), ['Date', 'async']);
  assert.equal(texts(read.untyped), ['any', 'either']);
});

test("a key function's constants are read from its text", () => {
  assert.equal(
    [read.template, read.joined, read.list, read.computed].map(({ text, transparent }) => [text, transparent]),
    [
      ['`user:${...}/x`', true],
      ['`user:${...}`', true],
      ['["user", number]', true],
      ['string', undefined],
    ],
  );
});

test.run();

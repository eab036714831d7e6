// Types of one shape, declared and written in many ways. Each site must get the bean of its own declaration.
import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import ts5 from 'typescript5';
import { test } from 'uvu';
import { compile } from '../../dist/transformer/compile.js';
import { classicCompiler } from '../../dist/transformer/driver/compilers/classic.js';
import { seeded } from '../support/seeds.js';
import { withProject, writeProject } from './support.js';

/** How the module `m` declares `value` and the type `Own`, and how another file can write that type without the alias. */
const kinds = [
  {
    declared: 'export const schema = object({ url: 0 }); export type Own = Infer<typeof schema>;',
    written: (m) => `Infer<typeof ${m}.schema>`,
  },
  {
    declared: 'export const all = { db: object({ url: 0 }) }; export type Own = Infer<typeof all.db>;',
    written: (m) => `ReturnType<typeof ${m}.all.db.parse>`,
  },
  {
    declared: "export interface Options { db: { url: string } } export type Own = Options['db'];",
    written: (m) => `${m}.Options['db']`,
  },
  {
    declared: "export const defaults = { url: '' }; export type Own = typeof defaults;",
    written: (m) => `typeof ${m}.defaults`,
  },
  {
    declared: "export const load = () => ({ url: '' }); export type Own = ReturnType<typeof load>;",
    written: (m) => `ReturnType<typeof ${m}.load>`,
  },
  { declared: 'export enum Mode { Live, Test } export type Own = Mode;', written: (m) => `${m}.Mode` },
  { declared: 'export class Driver {} export type Own = typeof Driver;', written: (m) => `typeof ${m}.Driver` },
  { declared: "export type Own = string & { readonly brand: 'id' };", written: (m) => `${m}.Own` },
  {
    declared: 'export interface User { id: 1 } export type Own = { run: (user: User) => void }["run"];',
    written: (m) => `(user: ${m}.User) => void`,
  },
];
const wrappers = [
  (type) => type,
  (type) => `Box<${type}>`,
  (type) => `[${type}, number]`,
  (type) => `Box<(${type})[] | Date>`,
];
const sites = [(type) => type, (type) => `Lazy<${type}>`, (type) => `(${type}) | undefined`];

const entry = fc.record({
  kind: fc.nat(kinds.length - 1),
  bean: fc.constantFrom('alias', 'written', 'inferred'),
  site: fc.constantFrom('alias', 'written'),
  around: fc.nat(sites.length - 1),
});
const programs = fc.record({
  wrapper: fc.nat(wrappers.length - 1),
  entries: fc.array(entry, { minLength: 20, maxLength: 30 }),
});

function filesOf({ wrapper, entries }) {
  const typeOf = (index, how) =>
    wrappers[wrapper](how === 'written' ? kinds[entries[index].kind].written(`m${index}`) : `m${index}.Own`);
  const common = "import { object, type Box, type Infer } from './schema.js';\n";
  return {
    'src/schema.ts': `export interface Box<T> { value: T }
export const object = <S>(shape: S) => ({ parse: () => shape as unknown as { [K in keyof S]: string } });
export type Infer<S> = S extends { parse(): infer T } ? T : never;`,
    ...Object.fromEntries(entries.map(({ kind }, index) => [`src/m${index}.ts`, common + kinds[kind].declared])),
    'src/main.ts': `${common}import { Bean, Configuration, Import, createContext, type Lazy } from 'prewire';
${entries.map((_, index) => `import * as m${index} from './m${index}.js';`).join('\n')}
class Page { constructor(${entries.map(({ site, around }, index) => `b${index}: ${sites[around](typeOf(index, site))}`).join(',\n')}) {} }
@Configuration() @Import(Page) class App {
${entries.map(({ bean }, index) => `@Bean() b${index}()${bean === 'inferred' ? '' : `: ${typeOf(index, bean)}`} { return null! as ${typeOf(index, bean)}; }`).join('\n')}
}
await createContext(App);`,
  };
}

/** Only `tspc` and the editor read a project with its own TypeScript 5.9. */
function compileWith5(folder) {
  const { config } = ts5.readConfigFile(path.join(folder, 'tsconfig.json'), ts5.sys.readFile);
  const { fileNames, options } = ts5.parseJsonConfigFileContent(config, ts5.sys, folder);
  const compiler = classicCompiler(ts5, ts5.createProgram(fileNames, options));
  return compile(compiler, { projectFolder: folder, importExtension: 'source' });
}

for (const version of [5, 6, 7]) {
  test(`on TypeScript ${version}, each site gets the bean of its own declaration`, () => {
    const property = fc.property(programs, (program) => {
      const folder = writeProject(filesOf(program), version);
      const { diagnostics, plans } =
        version === 5 ? compileWith5(folder) : withProject(folder, (project) => project.build().compilation);
      assert.deepEqual(diagnostics, []);
      const [{ beans }] = plans;
      for (const { site, supply } of beans.find(({ name }) => name === 'page').parameters)
        assert.equal(beans[(supply.supply ?? supply).bean]?.name, site.name);
    });
    fc.assert(property, { ...seeded(3), endOnFailure: true });
  });
}

test.run();

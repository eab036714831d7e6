// A look-up whose argument is known only at run time must give what the same argument gives as a constant.
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createWorkspace, packageFiles } from '../library/workspace.js';
import { buildProgram, runProgram } from '../support/programs.js';
import { seeded } from '../support/seeds.js';

const classes = fc.array(
  fc.record({
    made: fc.constantFrom('component', 'component', 'factory', 'never'),
    link: fc.constantFrom('', 'extends', 'extends', 'implements'),
    to: fc.nat(),
    mark: fc.constantFrom(
      '',
      '',
      '@Primary()',
      '@Lazy()',
      "@Scope('prototype')",
      "@Scope('request')",
      "@Qualifier('q')",
    ),
    replaces: fc.boolean(),
  }),
  { minLength: 4, maxLength: 9 },
);

/** All classes have one shape, so their types tell nothing. Each look-up stands on a line of its own. */
function programOf(shapes, lookUps) {
  const declared = shapes.map(({ made, link, to, mark, replaces }, index) => {
    const base = index > 0 && link ? to % index : undefined;
    const double = replaces && shapes[base]?.made === 'component' && !shapes[base].mark ? `@Replaces(C${base})` : '';
    const marks = made === 'component' ? `@Component() ${mark} ${double}` : '';
    return `${marks} export class C${index} ${base === undefined ? '' : `${link} C${base}`} { id = ${index}; }`;
  });
  const having = (made) => shapes.flatMap((shape, index) => (shape.made === made ? [{ ...shape, index }] : []));
  const factories = having('factory').map(
    ({ mark, index }) => `@Bean() ${mark} c${index}() { return new C${index}(); }`,
  );
  const head = `import { Bean, Component, Configuration, Import, Lazy, Primary, Qualifier, Replaces, Scope } from 'prewire';`;
  return {
    'classes.ts': `${head}\n${declared.join('\n')}
@Configuration() @Import(${having('component').map(({ index }) => `C${index}`)}) export class App { ${factories.join(' ')} }`,
    'main.ts': `import { createContext } from 'prewire'; import * as all from './classes.js';
const app = await createContext(all.App); const pass = <T,>(value: T): T => value; await app.runInRequest(() => {
${lookUps.join('\n')}
});`,
  };
}

test('names and classes give the same beans as constants and as values, also when minified', () =>
  fc.assert(
    fc.asyncProperty(classes, fc.boolean(), async (shapes, minify) => {
      const keys = [...shapes.flatMap((_, index) => [`all.C${index}`, `'c${index}'`]), "'q'"];
      const constants = keys.map((key) => `app.get(${key});`);
      const { diagnostics } = await buildProgram(programOf(shapes, constants), { typeCheck: false });
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      fc.pre(errors.every(({ span }) => span.file.endsWith('main.ts')));
      const refusal = (index) => errors.find(({ span }) => span.line === index + 3)?.name;

      const idOf = (key) => `(app.get(${key}) as all.C0).id`;
      const lookUps = keys.flatMap((key, index) => {
        const passed = idOf(`pass<any>(${key})`);
        if (!refusal(index)) return `console.log(${idOf(key)} === ${passed});`;
        // Among its subclasses a bean is found by its own class, where a constant is refused.
        return refusal(index) === 'missing-bean'
          ? `try { ${passed}; console.log(false); } catch { console.log(true); }`
          : [];
      });
      const { printed, report } = await runProgram(programOf(shapes, lookUps), { minify, typeCheck: false });
      assert.is(printed, 'true\n'.repeat(lookUps.length), `${report}${printed}`);
    }),
    seeded(12),
  ));

test("a library's classes can be passed, and a library can pass its own and the application's", async () => {
  const library = `import { Component, Configuration, Import, type Class, type Context } from 'prewire';
export abstract class Store { abstract name: string }
abstract class Codec { abstract name: string }
@Component() class Disk extends Store { name = 'disk'; }
@Component() class Json extends Codec { name = 'json'; }
@Component() export class Names {
  constructor(private readonly context: Context) {}
  of(types: Class<{ name: string }>[]) { return [Codec, ...types].map((type) => this.context.get(type).name); }
  called(name: string) { return this.context.get<Codec | undefined>(name)?.name; }
}
@Configuration() @Import(Disk, Json, Names) export class Library {}
`;
  const main = `import { Component, Configuration, Import, createContext } from 'prewire';
import { Library, Names, Store } from 'names';
abstract class Clock { abstract name: string }
@Component() class System extends Clock { name = 'system'; }
@Configuration() @Import(Library, System) class App {}
const names = (await createContext(App)).get(Names);
console.log(names.of([Store, Clock, System]).join(), names.called('json'), names.called('disk'));
`;
  const workspace = createWorkspace({
    ...packageFiles('names', { 'index.ts': library }),
    ...packageFiles('app', { 'main.ts': main }),
  });
  workspace.build('names');
  workspace.install('names');
  workspace.build('app');
  assert.is(await workspace.run(), 'json,disk,system,system json undefined\n');
});

test.run();

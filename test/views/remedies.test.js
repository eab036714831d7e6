// The help of early-bean is exactly what works, and each of its fixes gives a program that builds and caches.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compilerOptions as projectOptions, withProject, writeProject } from '../projects/support.js';
import { buildProgram, runProgram } from '../support/programs.js';
import { applyFix, cases, hopeless } from './remedies.js';

const compilerOptions = { noUnusedLocals: true, verbatimModuleSyntax: true };
const filesOf = (source) => (typeof source === 'string' ? { 'main.ts': source } : source);

function helpOf({ help, fixes = [] }) {
  return help.map((line) => {
    const text = line.replace(/^or /, '');
    return fixes.some(({ title }) => text.toLowerCase().startsWith(title.toLowerCase())) ? text : `${text} (no fix)`;
  });
}

const onSix = new Map();
const editsOf = ({ fixes = [] }) => fixes.map(({ edits }) => edits.map(({ start, end, text }) => [start, end, text]));

for (const [name, [source, ...expected]] of Object.entries(cases)) {
  test(name, async () => {
    const files = filesOf(source);
    const { diagnostics, report, folder } = await buildProgram(files, { compilerOptions });
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    assert.equal(
      errors.map((each) => each.name),
      ['early-bean'],
      report,
    );
    assert.equal(helpOf(errors[0]), expected);
    onSix.set(name, editsOf(errors[0]));
    await Promise.all(
      errors[0].fixes.map(async (fix) => {
        const fixed = applyFix(files, folder, fix);
        const result = await runProgram(fixed, { compilerOptions });
        assert.is(result.printed ?? result.report, 'loads 1\n', `${fix.title}\n${Object.values(fixed).join('\n')}`);
        if (name.includes('CRLF')) assert.not.match(fixed['main.ts'], /(?<!\r)\n/);
      }),
    );
  });
}

test('TypeScript 7 gives the same help and edits', () => {
  for (const [name, [source, ...expected]] of Object.entries(cases)) {
    const folder = writeProject({ ...filesOf(source), 'tsconfig.json': { compilerOptions: projectOptions } }, 7);
    withProject(folder, (project) => {
      const { diagnostics, compiler } = project.build();
      const early = diagnostics.find((each) => each.name === 'early-bean');
      assert.is(compiler.version[0], '7');
      assert.equal([name, helpOf(early), editsOf(early)], [name, expected, onSix.get(name)]);
    });
  }
});

test('where no remedy holds, the error says so and still gives a next step', async () => {
  const [early] = (await buildProgram({ 'main.ts': hopeless })).diagnostics;
  assert.is(early.notes.at(-1).text, 'no simple change removes this error');
  assert.equal(early.help, [
    'let caches start without users, or move what it needs of users into a bean that requires no processor',
  ]);
  assert.is(early.fixes, undefined);
});

test('a remedy must hold in every profile', async () => {
  // Only under 'slow' does the bean start on demand and asynchronously, which a plain Lazy cannot wait for.
  const source = cases['a parameter property'][0]
    .replace('PriorityOrdered }', 'PriorityOrdered, Lazy, PostConstruct, Profile }')
    .replace('export class Users', "@Profile('!slow') export class Users")
    .replace(
      '@Configuration()',
      "@Profile('slow') @Lazy() class Slow extends Users { @PostConstruct() async open() {} }\n$&",
    )
    .replace('Users, Filter', 'Users, Slow, Filter')
    .replace('createContext(App)', "createContext(App, { profile: 'slow' as 'slow' | 'quick' })");
  const { diagnostics } = await buildProgram({ 'main.ts': source });
  const later = ['start filter later, with @Order(1)'];
  assert.equal(
    diagnostics.map(({ help }) => help),
    [later, later],
  );
});

test.run();

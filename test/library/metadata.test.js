// After a change to the model: `node test/library/metadata.test.js --update`. Once a format is released, its sample
// stays as it is, and a change that an earlier release would misread takes a new format and a new sample.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadLibraries } from '../../dist/transformer/library/load.js';
import { createReadCache } from '../../dist/transformer/read/cache.js';
import { describeLibrary } from '../../dist/transformer/library/write.js';
import { root } from '../support/files.js';
import { createWorkspace, packageFiles } from './workspace.js';

const sampleOf = (format) => path.join(root, `test/library/format-${format}.golden`);
const golden = sampleOf(2);
const metadata = 'node_modules/mail/dist/prewire.metadata.json';

const mail = {
  'index.ts': `import { Bean, ComponentScan, Configuration, EnableCaching, type Value } from 'prewire';
import { Transport } from 'smtp';
export { Mailer } from './beans/mailer.js';

@Configuration() @ComponentScan('./beans') @EnableCaching()
export class MailConfig {
  @Bean({ destroyMethod: 'close' })
  transport(port: Value<number, 'mail.port:25'>): Transport { return new Transport(port); }
}
`,
  'beans/mailer.ts': `import { Cacheable, Service, type Context, type Lazy } from 'prewire';
import { Transport } from 'smtp';

@Service()
export class Mailer {
  constructor(readonly transport: Lazy<Transport>, readonly context: Context) {}
  @Cacheable('templates', { ttl: '5m', key: (name) => name.trim() })
  template(name: string): string { return name; }
  send(): string { return this.template('welcome') + this.context.get(Transport).port; }
}
`,
};
const smtp = {
  'node_modules/smtp/package.json': { name: 'smtp', version: '3.0.0', type: 'module', exports: './lib/index.js' },
  'node_modules/smtp/lib/index.d.ts':
    'export class Transport { port: number; constructor(port: number); close(): void }',
  'node_modules/smtp/lib/index.js': 'export class Transport { constructor(port) { this.port = port; } close() {} }',
};
const main = `import { Configuration, Import, createContext } from 'prewire';
import { MailConfig, Mailer } from 'mail';
@Configuration() @Import(MailConfig) class App {}
console.log((await createContext(App)).get(Mailer).send());
`;

const factory = createWorkspace({ ...packageFiles('mail', mail), ...smtp });
factory.build('mail');
const written = factory.read('mail/dist/prewire.metadata.json');
if (process.argv.includes('--update')) fs.writeFileSync(golden, `${JSON.stringify(JSON.parse(written), null, 1)}\n`);

function application() {
  const workspace = createWorkspace({ ...packageFiles('app', { 'main.ts': main }), ...smtp });
  workspace.install('mail', '.', factory.at('mail'));
  return workspace;
}

function assertRefused(workspace, name, message) {
  const { names, report } = workspace.tryBuild('app');
  assert.equal(names, [name], report);
  assert.match(report, message);
  assert.match(report, 'help: ');
  assert.ok(report.length < 1000, report);
}

test('the metadata equals the sample of format 2, wherever it is built', () => {
  assert.equal(JSON.parse(written), JSON.parse(fs.readFileSync(golden, 'utf8')));
  for (const place of [factory.folder, root, 'node_modules']) assert.not.match(written, place);
  assert.match(written, '"package:smtp/lib/index.d.ts#Transport"');
});

for (const format of [1, 2]) {
  test(`the sample of format ${format} can be used`, async () => {
    const workspace = application();
    const text = fs.readFileSync(sampleOf(format), 'utf8');
    workspace.write({ [metadata]: `\uFEFF${text.replaceAll('\n', '\r\n')}` });
    // The declarations get the stamps that they had when the sample was written.
    for (const { path: name, stamp } of JSON.parse(text).files) {
      const file = path.join(path.dirname(metadata), name);
      workspace.write({ [file]: workspace.read(file).replace(/(?<=\/\/ prewire )\w+/, stamp) });
    }
    workspace.build('app');
    assert.is(await workspace.run(), 'welcome25\n');
  });
}

test('a newer format asks for an upgrade', () => {
  const workspace = application();
  workspace.write({ [metadata]: { format: 3, other: true } });
  assertRefused(workspace, 'newer-metadata', "'mail' was built by a newer Prewire: its metadata has format 3");
});

test('a cut-off file is reported once', () => {
  const workspace = application();
  workspace.write({ [metadata]: written.slice(0, -40) });
  assertRefused(workspace, 'broken-metadata', 'it is not valid JSON');
});

for (const depth of [3000, 200_000]) {
  test(`metadata nested ${depth} levels deep is broken`, () => {
    const workspace = application();
    const deep = '['.repeat(depth) + ']'.repeat(depth);
    workspace.write({ [metadata]: written.replace('"facts":{', `"facts":{"deep":${deep},`) });
    assertRefused(workspace, 'broken-metadata', 'nested more than 500 levels deep');
  });
}

test('no damage to the metadata goes unreported, or throws', () => {
  const workspace = application();
  const paths = (value, above = []) => [
    above,
    ...Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([key, part]) =>
      paths(part, [...above, key]),
    ),
  ];
  const places = paths(JSON.parse(written));
  const place = fc.oneof(fc.constantFrom(...places), fc.constantFrom(...places.filter(({ length }) => length < 3)));
  const property = fc.property(place, fc.option(fc.jsonValue({ maxDepth: 2 }), { nil: undefined }), (keys, value) => {
    const holder = { file: JSON.parse(written) };
    const all = ['file', ...keys];
    all.slice(0, -1).reduce((part, key) => part[key], holder)[all.at(-1)] = value;
    const text = JSON.stringify(holder.file) ?? '';
    fc.pre(text !== written.trim());
    workspace.write({ [metadata]: text });
    const { facts, diagnostics } = loadLibraries([workspace.at('node_modules/mail/dist/index.d.ts')]);
    assert.equal(facts, []);
    assert.match(diagnostics.map(({ name }) => name).join(), /^(broken|newer)-metadata$/);
  });
  fc.assert(property, { seed: 601, numRuns: 300 });
});

test('a package without metadata is not a library', () => {
  const workspace = application();
  fs.rmSync(workspace.at(metadata));
  const { names, report } = workspace.tryBuild('app');
  assert.equal(names, ['not-a-library'], report);
  assert.match(report, "app/src/main.ts:3:26 - error PW601 not-a-library: 'MailConfig' comes from declarations");
});

test('declarations that plain tsc wrote over the output are noticed, and reformatted ones are accepted', () => {
  const workspace = application();
  const file = 'node_modules/mail/dist/beans/mailer.d.ts';
  const text = workspace.read(file);
  workspace.write({ [file]: `/* licence */\n${text.replaceAll("'", '"').replaceAll('    ', '\t')}` });
  workspace.build('app');
  workspace.write({ [file]: text.replace(/\/\/ prewire \w+\n/, '') });
  assertRefused(workspace, 'stale-metadata', 'beans/mailer.d.ts was written by another build');
});

test('bundled declarations are noticed', () => {
  const workspace = application();
  fs.rmSync(workspace.at('node_modules/mail/dist/beans/mailer.d.ts'));
  workspace.write({
    'node_modules/mail/dist/index.d.ts':
      'declare class Mailer { send(): string }\ndeclare class MailConfig {}\nexport { MailConfig, Mailer };\n',
  });
  assertRefused(workspace, 'bundled-declarations', "does not describe the 'Mailer' in index.d.ts");
});

test('a cache does not hide a rebuilt library', () => {
  const workspace = application();
  const cache = createReadCache().libraries;
  const load = () => loadLibraries([workspace.at('node_modules/mail/dist/index.d.ts')], cache);
  assert.equal(load().diagnostics, []);
  assert.equal(load().files, [workspace.at(metadata)]);
  workspace.write({ [metadata]: '[]' });
  assert.is(load().diagnostics[0].name, 'broken-metadata');
});

test("ids and paths move with the package, and users' own keys do not", () => {
  const workspace = createWorkspace({ 'a#b/package.json': { name: 'odd' } });
  const span = (file) => ({ file, start: 0, end: 1, line: 1, column: 1 });
  const factsIn = (source, declared, origin) => {
    const option = { kind: 'static', value: { id: '/x.ts#X', file: '/x.ts' }, span: span(source) };
    const caching = [{ options: { id: option, file: option, options: option, ['__proto__']: option } }];
    const bases = [{ id: 'lib#Map' }, { id: 'prewire#Context' }];
    return { declarations: [{ id: `${declared}#A.B`, name: 'B', origin, caching, bases }], lookups: [], silences: [] };
  };
  const source = workspace.at('a#b/src/é.ts');
  const { file, text, stamps } = describeLibrary({
    facts: factsIn(source, source, 'source'),
    declarationFiles: new Map([[source, workspace.at('a#b/dist/é.d.ts')]]),
    referencedFolders: [],
    upstream: [],
  });
  workspace.write({ 'a#b/dist/é.d.ts': `// prewire ${[...stamps.values()][0]}\n` });
  fs.writeFileSync(file, text);
  workspace.install('odd', '.', workspace.at('a#b'));

  const declared = workspace.at('node_modules/odd/dist/é.d.ts');
  const { facts, diagnostics } = loadLibraries([declared]);
  assert.equal(diagnostics, []);
  assert.is(
    JSON.stringify(facts),
    JSON.stringify([factsIn(workspace.at('node_modules/odd/src/é.ts'), declared, 'library')]),
  );
});

test.run();

import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { catalogue, hasErrors } from '../../dist/transformer/diagnostics/report.js';
import { undocumented } from '../../scripts/api-page.js';
import { readEntryPoints } from '../../scripts/entry-points.js';
import { generatedPages } from '../../scripts/pages.js';
import { listFiles, root } from '../support/files.js';
import { buildProgram } from '../support/programs.js';

const manual = listFiles(path.join(root, 'docs')).filter((file) => file.endsWith('.md'));
const pages = ['README.md', 'CONTRIBUTING.md', 'examples/README.md', ...manual.map((file) => `docs/${file}`)];
const fences = /^( *`{3,})(.*)\n([^]*?)^\1$/gm;
const read = (page) => fs.readFileSync(path.join(root, page), 'utf8');

test('the generated pages are current', async () => {
  for (const [page, text] of await generatedPages()) assert.fixture(read(page), text, `${page}: run \`npm run docs\`.`);
});

test('every public name has a doc comment', () => {
  const entries = readEntryPoints();
  assert.ok(entries[0].names.some(({ name }) => name === 'createContext'));
  assert.equal(undocumented(entries), []);
});

test('no two diagnostics share a number or a name', async () => {
  const folder = path.join(root, 'dist/transformer/diagnostics/catalogue');
  const files = listFiles(folder).filter((file) => file.endsWith('.js'));
  const modules = await Promise.all(files.map((file) => import(path.join(folder, file))));
  const entries = modules
    .flatMap((module) => Object.values(module).flatMap((part) => Object.entries(part)))
    .filter(([, entry]) => entry?.explanation);
  // A later entry of the same name would silently take the place of an earlier one.
  for (const [name, entry] of entries) assert.is(catalogue[name], entry, `${name} is defined twice, or not listed`);
  const codes = Object.values(catalogue).map(({ code }) => code);
  const repeated = codes.filter((code, index) => codes.indexOf(code) !== index);
  assert.equal(repeated, []);
});

for (const page of pages) {
  const text = read(page);

  test(`${page}: its links lead somewhere`, () => {
    const prose = text.replace(fences, '').replace(/`[^`\n]*`/g, '');
    const broken = [...prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return !fs.existsSync(path.join(root, target)) || (anchor && !anchorsOf(read(target)).includes(anchor));
    });
    assert.is(broken.map(([link]) => link).join(' '), '');
  });

  // ```ts is compiled with standard decorators, ```ts legacy with experimentalDecorators, and ```ts fragment is not.
  for (const { 2: info, 3: code, index } of text.matchAll(fences)) {
    const [language, ...marks] = info.trim().split(/\s+/);
    if (!['ts', 'typescript'].includes(language) || marks.includes('fragment')) continue;

    test(`${page}:${text.slice(0, index).split('\n').length} compiles`, async () => {
      const compilerOptions = { experimentalDecorators: marks.includes('legacy'), moduleDetection: 'force' };
      const { diagnostics, report } = await buildProgram({ 'main.ts': code }, { compilerOptions });
      assert.not(hasErrors(diagnostics), `\n${report}`);
    });
  }
}

function anchorsOf(text) {
  const headings = [...text.replace(fences, '').matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N}_ -]/gu, '').replaceAll(' ', '-'));
}

test.run();

// The oracle is `tsc` itself, with decorators that do nothing in place of Prewire's. EVERY=1 tries all combinations.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { circular, legacy, standard, withoutPrewire } from './as-tsc.js';
import { buildWith, hostedProject, hosts } from './hosts.js';

const metadata = { experimentalDecorators: true, emitDecoratorMetadata: true };
const loose = { ...metadata, strictNullChecks: false, useDefineForClassFields: false };
const all = Object.keys(hosts).filter((name) => name !== 'rollup with chunks');
const programs = {
  'legacy decorators in CommonJS': {
    sources: circular,
    settings: { format: 'commonjs', compilerOptions: metadata },
    pairs: [...all.map((host) => [host, hosts[host].typescript]), ['run', 'typescript7']],
  },
  'legacy decorators in ES modules, without strict null checks': {
    sources: legacy,
    settings: { compilerOptions: loose },
    pairs: [
      ['run', 'typescript5'],
      ['bundle', 'typescript7'],
    ],
  },
  'standard decorators': { sources: standard, pairs: [['run'], ['bundle'], ['rollup'], ['webpack']] },
};
const every = all.flatMap((host) =>
  ['typescript5', 'typescript6', ...(host === 'tspc' ? [] : ['typescript7', undefined])].map((each) => [host, each]),
);

async function underTsc(sources, settings, typescript) {
  const project = await hostedProject(sources, { ...settings, tools: [typescript] });
  const { status, output } = await project.run('tsc');
  assert.is(status, 0, output);
  project.write({ 'dist/marks.js': withoutPrewire(settings?.format === 'commonjs' ? 'exports.' : 'export const ') });
  const result = await project.run('node', ['dist/main.js']);
  assert.is(result.status, 0, result.output);
  return result.output;
}

for (const [title, { sources, settings, pairs }] of Object.entries(programs)) {
  const expected = {};
  for (const [host, typescript] of process.env.EVERY ? every : pairs) {
    test(`${title}: ${host} with ${typescript ?? 'no TypeScript'} gives the names and metadata of tsc`, async () => {
      const oracle = typescript ?? 'typescript6';
      const { print } = await buildWith(host, sources, { ...settings, typescript });
      assert.fixture(await print(), await (expected[oracle] ??= underTsc(sources, settings, oracle)));
    });
  }
}

test.run();

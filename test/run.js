// Runs every test/**/*.test.js in a process of its own, two at a time. Arguments keep the files whose path has one,
// and `quick` stands for those that are worth running before each commit, with each fixture in one decorator mode.
import path from 'node:path';
import { catalogue } from '../dist/transformer/diagnostics/report.js';
import { install } from '../scripts/checkout.js';
import { nodeFolder, noticeOf } from './support/binaries.js';
import { listFiles, root, temporaryFolder } from './support/files.js';
import { unobserved } from './support/observed.js';
import { limiter, run } from './support/processes.js';

/** They need nothing but Node, and no packed package. The longest comes first, so that the others run beside it. */
const quick = [
  'test/fixtures.',
  'test/caching/',
  'test/cache-checks/',
  'test/settings/',
  'test/package/imports.',
  'test/package/docs.',
];

const filters = process.argv.slice(2).flatMap((word) => (word === 'quick' ? quick : word));
const files = listFiles(path.join(root, 'test'), (name) => name === 'fixtures' || name === 'node_modules')
  .map((file) => `test/${file}`)
  .filter((file) => file.endsWith('.test.js') && (filters.length === 0 || filters.some((part) => file.includes(part))))
  .toSorted((a, b) => Number(b.includes(quick[0])) - Number(a.includes(quick[0])));

const has = (...starts) => files.some((file) => starts.some((start) => file.startsWith(start)));
if (has('test/apps/')) install('examples/apps');
if (has('test/hosts/', 'test/tools/init.', 'test/nest/')) install('test/hosts', ['--ignore-scripts']);
for (const folder of has('test/nest/', 'test/tools/init.') ? ['test/nest', 'test/nest/v11'] : [])
  install(folder, ['--ignore-scripts']);

/** The hosts' tests that also run on each other version of Node. `init` drives every host once. */
const onEveryNode = ['test/tools/init.', 'test/tools/run.', 'test/tools/test-runners.', 'test/hosts/jest.'];
const otherNodes = [20, 22, 24, 26].filter((major) => major !== Number.parseInt(process.versions.node));
const jobs = files.flatMap((file) => [
  { file },
  ...(onEveryNode.some((start) => file.startsWith(start)) ? otherNodes.map((node) => ({ file, node })) : []),
]);

const shared = temporaryFolder();
const env = { PREWIRE_TEST_FOLDER: shared, PREWIRE_TEST_QUICK: process.argv.includes('quick') ? '1' : undefined };
const options = { cwd: root, env, timeout: 20 * 60_000 };
const inTurn = limiter(2);
const notices = new Set();
const results = await Promise.all(jobs.map((job) => inTurn(() => runJob(job))));
// Only a whole run can tell that no test provokes a diagnostic.
for (const label of filters.length === 0 ? unobserved(catalogue, shared) : []) {
  results.push({
    file: `no test provokes ${label}; test/support/observed.js notes those that do`,
    passed: 0,
    failed: 1,
  });
}

const sum = (field) => results.reduce((total, result) => total + result[field], 0);
console.log();
for (const notice of notices) console.log(notice);
for (const { file } of results.filter((result) => result.failed > 0)) console.log(`Failed: ${file}`);
if (files.length === 0) console.log(`No test file matches ${filters.join(' or ')}.`);
console.log(`${sum('passed')} passed, ${sum('failed')} failed`);
process.exitCode = sum('failed') > 0 || files.length === 0 ? 1 : 0;

async function runJob({ file: script, node }) {
  const file = node ? `${script} on Node ${node}` : script;
  const folder = node ? nodeFolder(node) : path.dirname(process.execPath);
  if (!folder) {
    notices.add(noticeOf(`Node ${node}`));
    return { file, passed: 0, failed: process.env.CI === 'true' ? 1 : 0 };
  }
  const began = performance.now();
  const PATH = node ? `${folder}${path.delimiter}${process.env.PATH}` : process.env.PATH;
  const command = node ? path.join(folder, 'node') : process.execPath;
  const { status, signal, output } = await run(command, [script], { ...options, env: { ...env, PATH } });
  const notice = /^Not run: .*/m.exec(output);
  if (notice && status === 0) {
    notices.add(notice[0]);
    return { file, passed: 0, failed: 0 };
  }

  // uvu exits with 0 when a hook throws or a test is skipped, so its counts decide as well as its status.
  const count = (label) => Number([...output.matchAll(new RegExp(`^  ${label}: +(\\d+)$`, 'gm'))].at(-1)?.[1] ?? 0);
  const passed = count('Passed');
  const failed = Math.max(count('Total') + count('Skipped') - passed, status === 0 && passed > 0 ? 0 : 1);
  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  console.log(`${failed > 0 ? 'FAIL' : 'ok  '} ${file} (${passed} of ${passed + failed}, ${seconds} s)`);
  if (failed > 0) console.log(`${output}\n${file} ended with ${status ?? signal}\n`);
  return { file, passed, failed };
}

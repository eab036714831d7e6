// npm run bench [-- <name>...]: installs and builds what is out of date, then runs the benchmarks one after another.
import { spawnSync } from 'node:child_process';
import os from 'node:os';
import { install, installAndBuild, root } from '../scripts/checkout.js';

const benchmarks = [
  'start',
  'size',
  'everyday',
  'hits',
  'entries',
  'requests',
  'service',
  'redis',
  'compile',
  'edit-loop',
];
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !benchmarks.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark '${unknown}'. Choose from ${benchmarks.join(', ')}, or name none to run all.`);
  process.exit(2);
}
const chosen = benchmarks.filter((name) => asked.length === 0 || asked.includes(name));

installAndBuild();
install('bench', ['--ignore-scripts']);
if (chosen.includes('service')) install('examples/apps');

const machine = [
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`,
  `${Math.round(os.totalmem() / 2 ** 30)} GiB`,
  `${os.type()} ${os.arch()}`,
  `Node ${process.version}`,
  `load average ${os.loadavg()[0].toFixed(1)}`,
];
console.log(machine.join(', '));

// A missed goal is printed. Only a wrong result or a crash fails the run.
for (const name of chosen) {
  console.log(`\n== ${name}`);
  const { status } = spawnSync(process.execPath, [`bench/${name}.js`], { cwd: root, stdio: 'inherit' });
  if (status === 0) continue;
  console.error(`The benchmark '${name}' failed.`);
  process.exitCode = 1;
}

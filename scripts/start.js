// The main job: three examples, each through the `prewire` command.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { installAndBuild, isCheckout, readJson, root } from './checkout.js';

const tour = [
  { example: 'self-call', command: ['run', 'main.ts'], title: 'A call from inside a bean is cached' },
  {
    example: 'early-bean',
    command: ['build', 'main.ts', '--outfile', 'dist/main.js'],
    title: 'A security filter needs a cached service too early, so the build fails',
    fails: true,
  },
  { example: 'early-bean-fixed', command: ['run', 'main.ts'], title: 'With Lazy<UserService>, it builds and caches' },
];

if (isCheckout) installAndBuild();
const prewire = path.join(root, readJson(path.join(root, 'package.json')).bin.prewire);

for (const [index, { example, command, title, fails = false }] of tour.entries()) {
  console.log(`\n${index + 1}. ${title}\n\nexamples/${example}$ prewire ${command.join(' ')}`);
  const cwd = path.join(root, 'examples', example);
  const { status } = spawnSync(process.execPath, [prewire, ...command], { cwd, stdio: ['ignore', 1, 1] });
  if (status !== (fails ? 1 : 0)) {
    console.error(`examples/${example} should have ${fails ? 'been refused' : 'run'}, but ended with ${status}.`);
    process.exit(1);
  }
}

// Real installs of the packed package, and the manual's ways into production.
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { listFiles, root, temporaryFolder, writeFiles } from '../support/files.js';
import { packed } from '../support/packed.js';
import { runOrThrow } from '../support/processes.js';
import { application, manual, printed, tsconfig } from '../tools/application.js';

const tools = path.join(root, 'test/hosts/node_modules');
const registry = (await runOrThrow('npm', ['config', 'get', 'registry'])).stdout.trim();

/** A folder with an application and nothing installed. In a script, the package's name stands for the packed one. */
async function folderWith(files) {
  const [cwd, { tarball }] = [temporaryFolder(), await packed()];
  writeFiles(cwd, { ...application, 'package.json': { name: 'app', private: true, type: 'module' }, ...files });
  const env = {
    // pnpm's own command is a stub until its install script has run.
    PATH: [
      path.join(tools, `@pnpm/exe.${process.platform}-${process.arch}`),
      path.join(tools, '.bin'),
      process.env.PATH,
    ].join(path.delimiter),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    pnpm_config_update_notifier: 'false',
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_TELEMETRY: '0',
    YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
  };
  const sh = (script) =>
    runOrThrow('sh', ['-ec', script.replace(/(?<=(?:add|--save-dev) )prewire\b/, `prewire@file:${tarball}`)], {
      cwd,
      env,
    });
  return { cwd, sh };
}

test('pnpm installs it, and the command, the loader and a new project work', async () => {
  const { cwd, sh } = await folderWith();
  await sh(manual('Package managers and workspaces'));
  for (const line of ['pnpm exec prewire run src/main.ts', 'node --import prewire/register src/main.ts']) {
    assert.match((await sh(line)).stdout, printed);
  }
  writeFiles(cwd, { 'new/src/pid.ts': 'console.log(typeof process.pid);' });
  const { stdout } = await sh('pnpm exec prewire init -p new && pnpm exec prewire run new/src/pid.ts');
  assert.match(stdout, /\nnumber\n$/);
});

test("Yarn's Plug'n'Play runs and bundles it", async () => {
  const { cwd, sh } = await folderWith({ 'yarn.lock': '' });
  await sh('yarn add prewire');
  assert.equal(
    [fs.existsSync(path.join(cwd, '.pnp.cjs')), fs.existsSync(path.join(cwd, 'node_modules'))],
    [true, false],
  );
  assert.match((await sh('yarn prewire run src/main.ts')).stdout, printed);
  assert.match((await sh('yarn prewire build src/main.ts -o out.mjs && node out.mjs')).stdout, printed);
});

test('production has no compiler, bundled or file by file', async () => {
  const { cwd, sh } = await folderWith({
    'package.json': { name: 'app', private: true },
    'tsconfig.json': tsconfig({ module: 'Node16', moduleResolution: 'Node16', rootDir: 'src', outDir: 'dist' }),
    'src/yaml.ts': "import { yamlFile } from 'prewire/settings/yaml';\nconsole.log(typeof yamlFile);",
  });
  await sh(manual('Deploying', 'deploying'));

  const [build, start] = manual('One file', 'deploying').trim().split('\n');
  await sh(build);
  const alone = temporaryFolder();
  fs.cpSync(path.join(cwd, 'dist'), path.join(alone, 'dist'), { recursive: true });
  assert.match((await runOrThrow('sh', ['-c', start], { cwd: alone })).stdout, printed);

  assert.match((await sh(manual('File by file', 'deploying'))).stdout, printed);
  assert.is((await sh('node dist/yaml.js')).stdout, 'function\n');
  const left = listFiles(path.join(cwd, 'node_modules')).filter((file) => !file.startsWith('.'));
  assert.equal(
    left.filter((file) => !file.startsWith('prewire/') || /transformer|typescript|esbuild/.test(file)),
    [],
  );
  const bytes = left.reduce((sum, file) => sum + fs.statSync(path.join(cwd, 'node_modules', file)).size, 0);
  assert.ok(bytes < 3_000_000, `${bytes} bytes`);
});

test.run();

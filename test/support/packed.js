import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { root, temporaryFolder, writeFiles } from './files.js';
import { run, runOrThrow, start } from './processes.js';

/** The tools whose name in a project differs from their folder in the checkout's node_modules. */
const aliases = {
  typescript5: { name: 'typescript', source: 'typescript5' },
  typescript6: { name: 'typescript', source: 'typescript' },
  typescript7: { name: 'typescript', source: 'typescript7' },
};

let installation;

/** Packs and installs the package, once for a whole `npm test`. Gives the tarball and the installed folder. */
export function packed() {
  return (installation ??= packOnce(process.env.PREWIRE_TEST_FOLDER ?? temporaryFolder()));
}

async function packOnce(shared) {
  const folder = path.join(shared, 'packed');
  const outcome = path.join(shared, 'packed.json');
  if (claim(folder)) {
    const result = await packInto(folder).catch((error) => ({ error: error.message }));
    fs.writeFileSync(`${outcome}.part`, JSON.stringify(result));
    fs.renameSync(`${outcome}.part`, outcome);
  }
  while (!fs.existsSync(outcome)) await sleep(50);
  const result = readJson(outcome);
  if (result.error) throw new Error(result.error);
  return result;
}

function claim(folder) {
  try {
    fs.mkdirSync(folder);
    return true;
  } catch (error) {
    if (error.code === 'EEXIST') return false;
    throw error;
  }
}

async function packInto(folder) {
  await runOrThrow('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], { cwd: root });
  const tarball = path.join(folder, fs.readdirSync(folder)[0]);
  writeFiles(folder, { 'package.json': { private: true } });
  // Shallow, so that a project sees none of Prewire's dependencies, and may have a TypeScript of its own, or none.
  const flags = ['--install-strategy=shallow', '--prefer-offline', '--no-audit', '--no-fund'];
  await runOrThrow('npm', ['install', ...flags, tarball], { cwd: folder });
  return { tarball, installed: path.join(folder, 'node_modules/prewire') };
}

/**
 * A project outside the checkout with the packed package installed, removed when the process ends.
 *
 * `files` are written over a package.json with `"type": "module"`; there is no tsconfig.json unless given.
 * `tools` are packages of the checkout's node_modules, such as `vite`, `ts-patch`, `esbuild` and `@types/node`;
 * those of the test packages named in `from`, such as `test/nest`, come first.
 * `typescript5`, `typescript6` and `typescript7` arrive as `typescript`. Tools are links: never write into them.
 */
export async function createProject({ files = {}, tools = [], from = ['.', 'test/hosts'] } = {}) {
  const { installed } = await packed();
  const folder = temporaryFolder();
  const modules = path.join(folder, 'node_modules');
  const resolve = (file) => path.join(folder, file);

  copyPackage(installed, path.join(modules, 'prewire'));
  link(path.join(installed, 'node_modules'), path.join(modules, 'prewire/node_modules'));
  linkCommands(modules, 'prewire');
  for (const tool of tools) addTool(modules, tool, from);
  writeFiles(folder, { 'package.json': { name: 'app', private: true, type: 'module' }, ...files });

  const settings = ({ cwd = '.', env, timeout } = {}) => ({
    cwd: path.resolve(folder, cwd),
    timeout,
    env: {
      PATH: `${path.join(modules, '.bin')}${path.delimiter}${process.env.PATH}`,
      // Patching a compiler takes seconds, so projects share the result.
      TSP_CACHE_DIR: path.join(root, 'node_modules/.cache/ts-patch'),
      ...env,
    },
  });
  return {
    folder,
    path: resolve,
    write: (more) => writeFiles(folder, more),
    read: (file) => fs.readFileSync(resolve(file), 'utf8'),
    exists: (file) => fs.existsSync(resolve(file)),
    remove: (file) => fs.rmSync(resolve(file), { recursive: true }),
    addTool: (tool) => addTool(modules, tool, from),
    /** Runs `node`, or an installed command such as `prewire` or `tspc`. See processes.js for the result. */
    run: (command, args = [], options) => run(command, args, settings(options)),
    /** Starts a command that keeps running, such as a watch. */
    start: (command, args = [], options) => start(command, args, settings(options)),
  };
}

function addTool(modules, tool, packages) {
  const { name, source } = aliases[tool] ?? { name: tool, source: tool };
  const from = [...packages, '.'].map((folder) => path.join(root, folder, 'node_modules', source)).find(fs.existsSync);
  const to = path.join(modules, name);
  if (name === 'ts-patch' || source === 'typescript5') {
    // ts-patch looks for `typescript` from the real paths of both, which must therefore lie in the project.
    copyPackage(from, to);
    for (const dependency of Object.keys(readJson(path.join(from, 'package.json')).dependencies ?? {})) {
      const places = [from, root].map((parent) => path.join(parent, 'node_modules', dependency));
      link(places.find(fs.existsSync), path.join(to, 'node_modules', dependency));
    }
  } else {
    link(from, to);
  }
  linkCommands(modules, name);
}

function copyPackage(from, to) {
  fs.rmSync(to, { recursive: true, force: true });
  fs.cpSync(from, to, { recursive: true, filter: (file) => file !== path.join(from, 'node_modules') });
}

function linkCommands(modules, name) {
  const { bin = {} } = readJson(path.join(modules, name, 'package.json'));
  for (const [command, file] of Object.entries(typeof bin === 'string' ? { [path.basename(name)]: bin } : bin)) {
    link(path.join(modules, name, file), path.join(modules, '.bin', command));
  }
}

function link(target, place) {
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.rmSync(place, { recursive: true, force: true });
  fs.symlinkSync(target, place);
}

function readJson(file) {
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

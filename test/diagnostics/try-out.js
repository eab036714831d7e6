import path from 'node:path';
import { render } from '../../dist/transformer/diagnostics/render.js';
import { main } from '../../dist/transformer/hosts/cli/main.js';
import { allDiagnostics } from '../../dist/transformer/hosts/cli/project.js';
import { defaultMain } from '../../scripts/diagnostic-examples.js';
import { readEntryPoints } from '../../scripts/entry-points.js';
import { compilerOptions, link, typescripts, withProject, writeProject } from '../projects/support.js';
import { root } from '../support/files.js';
import { noteDiagnostics } from '../support/observed.js';
import { createProject } from '../support/packed.js';
import { run, start } from '../support/processes.js';

const { names: exported } = readEntryPoints().find(({ specifier }) => specifier === 'prewire');

/** Writes one side of an example and runs its commands, up to the first that fails. `names` are the diagnostics. */
export async function tryOut({ files, commands }) {
  const all = {
    'base.json': { compilerOptions },
    'tsconfig.json': { extends: './base.json', include: ['*.ts'] },
    'globals.d.ts': 'declare const console: { log(...values: unknown[]): void };',
    'main.ts': defaultMain,
    ...files,
  };
  for (const name of Object.keys(all)) if (name.endsWith('.ts')) all[name] = withImports(all[name]);
  // ts-patch works only on a compiler that lies in the project.
  const project =
    commands.includes('tspc') && (await createProject({ files: all, tools: ['ts-patch', 'typescript5'] }));
  const folder = project ? project.folder : writeProject(all);

  const result = await performAll(commands.length > 0 ? commands : ['prewire check'], folder, project);
  noteDiagnostics(result.output);
  const names = Array.from(
    result.output.matchAll(/PW\d+ ([a-z-]+): |(TS\d+)\b(?!: PW)/g),
    ([, own, other]) => own ?? other,
  );
  return { ...result, names: [...new Set(names)] };
}

async function performAll([command, ...rest], folder, project) {
  if (command === undefined) return { passed: true, output: '' };
  if (command.endsWith(' &')) return watching(command, rest, folder);
  const { status, output } = await (command === 'tspc' ? project.run(command) : perform(command, folder));
  const later = status === 0 ? await performAll(rest, folder, project) : { passed: false, output: '' };
  return { passed: later.passed, output: output + later.output };
}

/** What a watch of Prewire's first prints, and then its answer to the commands that follow. */
async function watching(command, rest, folder) {
  const bin = path.join(root, 'dist/transformer/hosts/cli/bin.js');
  const watch = start(process.execPath, [bin, ...command.split(' ').slice(1, -1)], { cwd: folder });
  try {
    await watch.waitFor('Watching for changes');
    const { passed } = await performAll(rest, folder);
    if (rest.length > 0) await watch.waitFor('Watching for changes');
    return { passed, output: watch.output };
  } finally {
    watch.child.kill();
    await watch.ended;
  }
}

function withImports(text) {
  const isUsed = (name) =>
    new RegExp(`\\b${name}\\b`).test(text) && !new RegExp(`(class|interface|type|const) ${name}\\b`).test(text);
  const names = exported.map(({ name }) => name).filter(isUsed);
  return names.length > 0 ? `import { ${names.join(', ')} } from 'prewire'; ${text}` : text;
}

/** Prewire's commands run in this process, and installing links what the checkout has. The rest goes to a shell. */
async function perform(command, folder) {
  const [program, ...args] = command.split(' ');
  if (command === 'prewire check') {
    // The command's own work, but with TypeScript's library parsed once for all examples.
    const diagnostics = withProject(folder, (project) => allDiagnostics(project.build()));
    return { status: diagnostics.length, output: render(diagnostics, { cwd: folder, color: false }) };
  }
  if (program === 'prewire') return inFolder(folder, () => main(args));
  if (command.startsWith('npm install ')) {
    for (const wanted of args.slice(1)) {
      const version = /^typescript@(\d)$/.exec(wanted)?.[1];
      link(folder, version ? 'typescript' : wanted, typescripts[version] ?? path.join(root, 'node_modules', wanted));
    }
    return { status: 0, output: '' };
  }
  const line = command.replace(/^tsc\b/, `node "${typescripts[7]}/bin/tsc"`);
  return run('sh', ['-c', line], { cwd: folder });
}

async function inFolder(folder, work) {
  const [cwd, out, error] = [process.cwd(), process.stdout.write, process.stderr.write];
  let output = '';
  process.chdir(folder);
  process.stdout.write = process.stderr.write = (text) => Boolean((output += text));
  try {
    const status = await work();
    // oxlint-disable-next-line no-control-regex -- on a terminal, the command writes in colour
    return { status, output: output.replace(/\x1b\[[\d;]*m/g, '') };
  } finally {
    process.chdir(cwd);
    Object.assign(process.stdout, { write: out });
    Object.assign(process.stderr, { write: error });
  }
}

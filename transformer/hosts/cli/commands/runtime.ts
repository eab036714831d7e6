import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { absolute, isFile, packageFolder, readManifest, readText, statOf } from '../../../driver/files.js';
import { writeAll, type OutputFile } from '../../../driver/output/write.js';
import { listFiles } from '../../../driver/project/disk.js';
import { UsageError, type Invocation, type Status } from '../command.js';
import { show } from '../output.js';

const own = dirname(createRequire(import.meta.url).resolve('prewire/package.json'));

export default function runtime({ operand }: Invocation): Status {
  const folder = resolve(operand!);
  if (statOf(folder) && (isFile(folder) || readdirSync(folder).length > 0)) {
    throw new UsageError(`${operand} is there already. Name a folder that is new or empty.`);
  }
  const files = filesBelow(own, 'dist/runtime').filter(({ path }) => path.endsWith('.js'));
  const { name, version, license, type, exports, dependencies } = readManifest(own)!;
  const imports = (name: string) => files.some(({ text }) => text.includes(` from '${name}';`));
  const packages = Object.keys(dependencies!).filter(imports);
  const entries = Object.entries(exports as Record<string, { default?: string }>).filter(
    ([, targets]) => targets.default,
  );
  const manifest = {
    name,
    version,
    license,
    type,
    exports: Object.fromEntries(entries.map(([entry, targets]) => [entry, targets.default])),
  };
  const all = [
    ...files,
    ...packages.flatMap((each) => withDependencies(each, own)),
    { path: 'LICENSE', text: readText(join(own, 'LICENSE')) ?? '' },
    { path: 'package.json', text: `${JSON.stringify(manifest, null, 2)}\n` },
  ];
  if (!show(writeAll(all.map(({ path, text }) => ({ path: join(folder, path), text }))))) return 1;
  console.log(`Wrote ${relative('.', folder) || '.'}. In production, put it at node_modules/prewire.`);
  return 0;
}

/** What Node needs of an installed package and of those that it depends on, with their licences. */
function withDependencies(name: string, from: string): OutputFile[] {
  const folder = packageFolder(name, from);
  if (!folder) throw new UsageError(`${name} is not in node_modules. Install Prewire there, and run this again.`);
  const files = [
    ...filesBelow(folder, '.').filter(({ path }) => /\.(?:[cm]?js|json)$|licen[cs]e[^/]*$/i.test(path)),
    ...Object.keys(readManifest(folder)!['dependencies'] ?? {}).flatMap((each) => withDependencies(each, folder)),
  ];
  return files.map(({ path, text }) => ({ path: join('node_modules', name, path), text }));
}

function filesBelow(root: string, folder: string): OutputFile[] {
  return listFiles({ folders: [absolute(root, folder)], names: /^/ }).map((file) => ({
    path: relative(root, file),
    text: readText(file) ?? '',
  }));
}

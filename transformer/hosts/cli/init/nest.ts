import { findNodeAtLocation, getNodeValue, parseTree } from 'jsonc-parser';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { readText } from '../../../driver/files.js';
import { addPlugins, type Obstacle } from './tsconfig.js';

/** The text of `nest-cli.json` with Prewire's plugin in it. */
export function withNestPlugin(text: string): string | Obstacle {
  const root = parseTree(text.replace(/^\uFEFF/, ' '));
  const settingOf = (...path: string[]) => root && findNodeAtLocation(root, ['compilerOptions', ...path]);
  const [builder, webpack] = [settingOf('builder', 'type') ?? settingOf('builder'), settingOf('webpack')];
  const other = builder ? getNodeValue(builder) !== 'tsc' && builder : webpack?.value === true && webpack;
  if (!other) return addPlugins(text, ['prewire/nest'], []);
  return {
    reason: `its builder is ${other === webpack ? 'webpack' : String(getNodeValue(other))}, and the plugin is for tsc`,
    offset: other.offset,
    help: 'remove this setting; or, to keep webpack or Rspack, add prewire/webpack or prewire/loader to its configuration',
  };
}

/** What the test runners of Nest's templates need, which only their users can judge. */
export function nestTestSteps(folder: string): string[] {
  const files = globSync(['package.json', '{jest,vitest}.config*', 'test/jest*.json'], { cwd: folder }).toSorted();
  return files.flatMap((file) => {
    const text = readText(join(folder, file)) ?? '';
    if (/:\s*['"]ts-jest['"]/.test(text)) return `in the "transform" of ${file}: replace ts-jest with prewire/jest`;
    const lacksPlugin = file.startsWith('vitest') && !text.includes('prewire/');
    return lacksPlugin ? `add to ${file}: import prewire from 'prewire/vite'; and plugins: [prewire()]` : [];
  });
}

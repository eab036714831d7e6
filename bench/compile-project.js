// Writes the application that bench/compile.js compiles.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.resolve(fileURLToPath(import.meta.url), '../..');

const folderOf = (index) => `part${Math.floor(index / 50)}`;

/** The path of a bean's file in the project. */
export const beanFile = (index) => `src/beans/${folderOf(index)}/bean${index}.ts`;

/** The beans that a bean's constructor takes. */
export function needsOf(index) {
  return [...new Set([index - 1, index >> 1, Math.floor(index / 3)])].filter((other) => other >= 0 && other < index);
}

/**
 * One bean in a file of its own. It implements an interface, and needs up to three earlier beans, one of them by its
 * interface. One in five has a cached method and calls it. `step` is a number in a method's body, for edits.
 */
export function beanSource(index, step = 1) {
  const needs = needsOf(index);
  const typeOf = (other, place) => (place === 0 ? `Port${other}` : `Bean${other}`);
  const isCached = index % 5 === 0;
  return `import { ${isCached ? 'Cacheable, ' : ''}Component } from 'prewire';
${needs.map((other, place) => `import type { ${typeOf(other, place)} } from '../${folderOf(other)}/bean${other}.js';`).join('\n')}

export interface Port${index} {
  find(id: number): string;
}

@Component()
export class Bean${index} implements Port${index} {
  constructor(${needs.map((other, place) => `private readonly bean${other}: ${typeOf(other, place)}`).join(', ')}) {}

  ${isCached ? `@Cacheable('cache${index}')` : ''}
  find(id: number): string {
    return 'bean${index}:' + (id + ${step});
  }

  report(ids: readonly number[]): string {
    const found = ids.map((id) => this.find(id));
    return [...found, ${needs.map((other) => `this.bean${other}.find(0)`).join(', ')}].join();
  }
}
`;
}

/** Writes a project of so many beans, with this checkout's Prewire and one of its TypeScript packages linked in. */
export function writeProject(folder, beans, typescript) {
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  };
  const compilerOptions = { target: 'ES2022', module: 'NodeNext', types: ['node'], strict: true, skipLibCheck: true };
  write(
    'tsconfig.json',
    JSON.stringify({ compilerOptions: { ...compilerOptions, lib: ['ES2023'] }, include: ['src'] }),
  );
  write('package.json', JSON.stringify({ type: 'module', devDependencies: { typescript: '*' } }));
  write(
    'src/main.ts',
    `import { ComponentScan, Configuration, EnableCaching, createContext } from 'prewire';
import { Bean0 } from './beans/part0/bean0.js';

@Configuration() @ComponentScan('./beans') @EnableCaching()
class App {}

const app = await createContext(App);
console.log(app.get(Bean0).report([1]));
`,
  );
  for (let index = 0; index < beans; index++) write(beanFile(index), beanSource(index));
  fs.mkdirSync(path.join(folder, 'node_modules'));
  const links = { prewire: '.', typescript: `node_modules/${typescript}`, '@types': 'node_modules/@types' };
  for (const [name, target] of Object.entries(links)) {
    fs.symlinkSync(path.join(root, target), path.join(folder, 'node_modules', name), 'junction');
  }
}

import fs from 'node:fs';
import path from 'node:path';
import * as assert from 'uvu/assert';
import { compilerOptions, globals } from '../library/workspace.js';
import { root } from '../support/files.js';
import { createProject } from '../support/packed.js';

/** The `plugins` of the first JSON block in a section of the manual's page on toolchains. */
export function pluginsFromManual(heading) {
  const page = fs.readFileSync(path.join(root, 'docs/toolchains.md'), 'utf8');
  const section = page.split(/^(?=#+ )/m).find((text) => text.split('\n')[0].includes(heading));
  return JSON.parse(/```json\n([^]*?)```/.exec(section)[1]).compilerOptions.plugins;
}

export function tsconfig(options = {}, rest = {}) {
  return {
    compilerOptions: { ...compilerOptions, plugins: pluginsFromManual('tspc'), ...options },
    include: ['src'],
    ...rest,
  };
}

/** An application with a scan, an interface, a cached self-call and a processor. */
export const application = {
  'src/globals.d.ts': globals,
  'src/main.ts': `import { ComponentScan, Configuration, EnableCaching, createContext } from 'prewire';
import { Users } from './beans/users.js';

@Configuration() @ComponentScan('./beans') @EnableCaching()
export class App {}

createContext(App).then((app) => console.log(app.get(Users).greet('Ada')));
`,
  'src/store.ts': `export interface Store { load(name: string): string }\n`,
  'src/beans/disk.ts': `import { Component } from 'prewire';
import type { Store } from '../store.js';

@Component()
export class Disk implements Store {
  loads = 0;
  load(name: string): string { return name + ++this.loads; }
}
`,
  'src/beans/users.ts': `import { Cacheable, Service } from 'prewire';
import type { Store } from '../store.js';

@Service()
export class Users {
  constructor(private readonly store: Store) {}
  @Cacheable('users') find(name: string): string { return this.store.load(name); }
  greet(name: string): string { return this.find(name) + ' ' + this.find(name); }
}
`,
};

/** Makes `application` fail with `early-bean`. */
export const earlyFilter = `import { Component, PriorityOrdered, type BeanPostProcessor } from 'prewire';
import { Users } from './users.js';

@Component()
export class Realm {
  constructor(readonly users: Users) {}
}

class Page {}

@Component() @PriorityOrdered()
export class Filter implements BeanPostProcessor<Page> {
  constructor(readonly realm: Realm) {}
  postProcessAfterInitialization(): void {}
}
`;

/** Gives `application` a warning. */
export const cachedVoid = `import { Cacheable, Component } from 'prewire';
@Component()
export class Mailer {
  @Cacheable('mails') send(): void {}
}
`;

export async function tspcProject(files, { typescript = 'typescript6' } = {}) {
  const project = await createProject({
    files: { 'tsconfig.json': tsconfig(), ...files },
    tools: [typescript, 'ts-patch'],
  });
  const tspc = (...args) => project.run('tspc', args);
  return {
    ...project,
    tspc,
    async build(...args) {
      const { status, output } = await tspc(...args);
      assert.is(status, 0, output);
      return output;
    },
    output: async (file = 'dist/main.js') => (await project.run('node', ['--enable-source-maps', file])).output,
  };
}

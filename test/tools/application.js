import fs from 'node:fs';
import { createProject } from '../support/packed.js';

/** The last code block of a section of the manual: the tests set each tool up with those very lines. */
export function manual(heading, name = 'toolchains') {
  const page = fs.readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8');
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
  return [...section.matchAll(/^```\w+\n([^]*?)^```/gm)].at(-1)[1];
}

export function tsconfig(compilerOptions = {}) {
  return {
    compilerOptions: {
      target: 'ES2022',
      // Parsing the DOM's declarations would be much of each build.
      lib: ['ES2022'],
      module: 'Preserve',
      moduleResolution: 'Bundler',
      strict: true,
      skipLibCheck: true,
      types: [],
      paths: { '@data/*': ['./src/data/*'] },
      ...compilerOptions,
    },
    include: ['src'],
  };
}

export const greeter = `import { Cacheable, Service } from 'prewire';
import { Names } from '@data/index';
import { logged } from '../logged.js';

@Service()
export class Greeter {
  loads = 0;
  constructor(private readonly names: Names) {}

  @Cacheable('greetings')
  greeting(id: number): string {
    this.loads++;
    return 'Hello, ' + this.names.of(id);
  }

  @logged
  twice(id: number): string {
    return this.greeting(id) + '/' + this.greeting(id);
  }

  fail(): never {
    throw new Error('failed on purpose');
  }
}
`;

/** Where a stack trace must place the throw. */
export const throwPlace = /src\/beans\/greeter\.ts:22:/;

/**
 * An application with all that a tool could get wrong: a scanned folder, a cached self-call, a `paths` alias, imports
 * with and without extensions, a barrel that passes an interface on, another library's decorator, and `await using`.
 */
export const application = {
  'tsconfig.json': tsconfig(),
  'src/console.d.ts': 'declare const console: { log(...values: unknown[]): void };',
  'src/logged.ts': `export const calls: string[] = [];
export function logged(_target: unknown, context: any, _descriptor?: unknown): void {
  calls.push(typeof context === 'string' ? context : context.name);
}
`,
  'src/data/names.ts': `export interface Names { of(id: number): string }
export const first = 'Ada';
`,
  'src/data/index.ts': `export {
  // Names, with no \`type\` before it.
  Names,
  type Names as Marked,
  Names as Renamed,
  first,
} from './names';
`,
  'src/beans/fixed-names.ts': `import { Component } from 'prewire';
import { first, Names } from '../data';

@Component()
export class FixedNames implements Names {
  of(id: number): string { return first + id; }
}
`,
  'src/beans/greeter.ts': greeter,
  'src/config.ts': `import { ComponentScan, Configuration, EnableCaching } from 'prewire';

@Configuration() @ComponentScan('./beans') @EnableCaching()
export class AppConfig {}
`,
  'src/main.ts': `import { createContext } from 'prewire';
import { Greeter } from './beans/greeter.js';
import { AppConfig } from './config.js';
import { calls } from './logged.js';

async function main() {
  await using app = await createContext(AppConfig);
  const greeter = app.get(Greeter);
  console.log(greeter.twice(1), 'loads:', greeter.loads, 'decorated:', calls.join());
  try {
    greeter.fail();
  } catch (error) {
    console.log((error as Error).stack!.split('\\n')[1]);
  }
}
void main();
`,
};

export const printed = 'Hello, Ada1/Hello, Ada1 loads: 1 decorated: twice\n';

/** Makes `Greeter` ask for a bean that nothing provides. */
export const withMissingBean = {
  'src/beans/greeter.ts':
    greeter.replace('names: Names)', 'names: Names, readonly clock: Clock)') +
    'export interface Clock { now(): number }\n',
};

/** Provides it, from a file that nothing imports. */
export const clock = {
  'src/beans/time/clock.ts': `import { Component } from 'prewire';
import type { Clock } from '../greeter.js';

@Component()
export class SystemClock implements Clock {
  constructor() { console.log('clock made'); }
  now() { return 0; }
}
`,
};

export function createApplication(files = {}, tools = []) {
  return createProject({ files: { ...application, ...files }, tools });
}

import type { Tool } from './hosts.js';

const greeter = `import { Cacheable, Service } from 'prewire';

@Service()
export class Greeter {
  loads = 0;

  @Cacheable('greetings')
  greeting(name: string): string {
    this.loads++;
    return \`Hello, \${name}!\`;
  }

  shout(name: string): string {
    return this.greeting(name).toUpperCase(); // A call through \`this\` is cached too.
  }
}
`;

const config = `import { Configuration, EnableCaching, Import } from 'prewire';
import { Greeter } from './greeter.js';

@Configuration()
@Import(Greeter)
@EnableCaching()
export class AppConfig {}
`;

// Without top-level await, so that it also compiles as CommonJS.
const main = (print: string) => `import { createContext } from 'prewire';
import { AppConfig } from './app-config.js';
import { Greeter } from './greeter.js';

async function main(): Promise<void> {
  const app = await createContext(AppConfig);
  const greeter = app.get(Greeter);
  ${print}(\`\${greeter.greeting('world')} \${greeter.shout('world')} Loads: \${greeter.loads}\`);
  await app.close();
}

void main();
`;

const test = (runner: string) => `import { createContext } from 'prewire';
import { expect, test } from '${runner}';
import { AppConfig } from './app-config.js';
import { Greeter } from './greeter.js';

test('a self-call is cached', async () => {
  await using app = await createContext(AppConfig);
  const greeter = app.get(Greeter);
  greeter.shout('world');
  greeter.shout('world');
  expect(greeter.loads).toBe(1);
});
`;

const page = (entry: string) => `<!doctype html>
<meta charset="utf-8" />
<title>Prewire</title>
<script type="module" src="/${entry}"></script>
`;

/** A small application in `folder`, by path from the project's own. */
export function sampleFiles({ sample }: Tool, folder: string): Record<string, string> {
  const runner = sample === 'jest' ? '@jest/globals' : sample === 'vitest' && sample;
  return {
    [`${folder}/greeter.ts`]: greeter,
    [`${folder}/app-config.ts`]: config,
    [`${folder}/main.ts`]: main(sample === 'page' ? 'document.body.append' : 'console.log'),
    ...(sample === 'page' ? { 'index.html': page(`${folder}/main.ts`) } : {}),
    ...(runner ? { [`${folder}/greeter.test.ts`]: test(runner) } : {}),
  };
}

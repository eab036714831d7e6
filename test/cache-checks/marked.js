import * as prewire from 'prewire';
import * as assert from 'uvu/assert';
import { buildProgram } from '../support/programs.js';

const types =
  'CacheManager, Context, FactoryBean, KeyGenerator, Lazy, MethodCall, MethodInterceptor, Named, Provider, Value';

/** Some classes with the imports that they need, a configuration that imports the beans among them, and `app`. */
export function application(text) {
  const beans = [...text.matchAll(/@(?:Component|Configuration|Advisor)\([^]*?\bclass (\w+)/g)].map(([, name]) => name);
  const used = Object.keys(prewire).filter((name) => new RegExp(`\\b${name}(?:\\(|(?<=defineAdvice)<)`).test(text));
  const names = new Set([...used, 'Configuration', 'EnableCaching', 'Import', 'Infrastructure', 'createContext']);
  return (
    `import { ${[...names].join(', ')} } from 'prewire'; import type { ${types} } from 'prewire'; ${text}\n` +
    `@Configuration() @EnableCaching() @Import(${beans.join(', ')}) class App {}\n` +
    'export const app = await createContext(App);\n'
  );
}

/** Asserts that a program gets the diagnostics that its lines name after `//!`, and no others. Gives them. */
export async function assertMarked(text, others = {}, options = {}) {
  const files = { 'main.ts': application(text), ...others };
  const { diagnostics, report } = await buildProgram(files, options);
  const lines = files['main.ts'].split('\n');
  const expected = lines.flatMap((line, index) =>
    (/\/\/! (.*)/.exec(line)?.[1].split(' ') ?? []).map((name) => `${name} at ${lines[index].trim()}`),
  );
  const found = diagnostics.map(({ name, span }) => `${name} at ${lines[span.line - 1]?.trim()}`);
  if (process.env.SHOW) console.log(report);
  assert.equal(found, expected, diagnostics.some(({ severity }) => severity === 'error') ? report : undefined);
  return diagnostics;
}

import path from 'node:path';
import * as prettier from 'prettier';
import { catalogue } from '../dist/transformer/diagnostics/report.js';
import { root } from './checkout.js';

export const pageFile = path.join(root, 'docs/diagnostics.md');

const introduction = `# Diagnostics

<!-- Generated from transformer/diagnostics/catalogue/ by \`npm run docs\`. -->

An error ends the build with a non-zero status, and no JavaScript is written. A warning does not, unless the project is
[strict](commands.md#options-in-tsconfigjson). To silence a warning at one place, put \`// prewire-ignore <name>\` on the
line above it; for one inside a library, above the \`createContext\` call. Names and numbers do not change between releases.
TypeScript's own errors keep their \`TS\` numbers.`;

/** The text of the manual's page on diagnostics. */
export async function diagnosticsPage() {
  const entries = Object.entries(catalogue).toSorted(([, a], [, b]) => a.code - b.code);
  const index = entries.map(([name, { code, severity }]) => `| PW${code} | [\`${name}\`](#${name}) | ${severity} |`);
  const sections = entries.map(
    ([name, { code, severity, explanation }]) => `## ${name}\n\nPW${code}, ${severity}. ${explanation.trim()}`,
  );
  const table = ['| Number | Name | Severity |', '| --- | --- | --- |', ...index].join('\n');
  const options = { ...(await prettier.resolveConfig(pageFile)), filepath: pageFile };
  return prettier.format([introduction, table, ...sections].join('\n\n'), options);
}

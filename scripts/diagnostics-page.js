import path from 'node:path';
import { catalogue } from '../dist/transformer/diagnostics/report.js';
import { defaultMain, readExample } from './diagnostic-examples.js';

/** By the first digit of a diagnostic's number. */
const subjects = {
  1: ['annotations', 'Annotations and options'],
  2: ['wiring', 'Wiring'],
  3: ['order', 'The order of the start'],
  4: ['caching', 'Caching'],
  5: ['advice', 'Advice'],
  6: ['libraries', 'Libraries and output'],
  7: ['projects', 'Projects and commands'],
  8: ['nest', 'NestJS'],
};

const mark =
  '<!-- Generated from transformer/diagnostics/catalogue/ and test/diagnostics/examples/ by `npm run docs`. -->';

const introduction = `An error ends the build with a non-zero status, and no JavaScript is written. A warning does not, unless the project is
[strict](commands.md#options-in-tsconfigjson). To silence a warning at one place, put \`// prewire-ignore <name>\` on the
line above it; for one inside a library, above the \`createContext\` call. Names and numbers do not change between releases.
TypeScript's own errors keep their \`TS\` numbers.

## Reading the examples

Each entry leads to a wrong program and a right one. The right one shows only the files that differ. Imports from
\`prewire\` are left out, and the command is \`prewire check\` unless another is shown. \`base.json\` stands for your usual
compiler options. Code without a file name is \`beans.ts\`, and an example without a \`main.ts\` has this one:

${fenced('main.ts', defaultMain)}`;

/** The manual's pages on diagnostics, by path: the index, and one for each subject. */
export function diagnosticsPages() {
  const entries = Object.entries(catalogue).toSorted(([, a], [, b]) => a.code - b.code);
  const subjectOf = ([, { code }]) => String(code)[0];
  const groups = [...new Set(entries.map(subjectOf))].map((digit) => {
    const [file, title] = subjects[digit] ?? ['other', 'Other diagnostics'];
    return { page: `diagnostics/${file}.md`, title, members: entries.filter((entry) => subjectOf(entry) === digit) };
  });

  const contents = groups.map(({ page, title, members }) => `| PW${subjectOf(members[0])}xx | [${title}](${page}) |`);
  const index = groups.flatMap(({ page, title, members }) => [
    `## ${title}`,
    ...members.map(([name, { code, severity, explanation }]) => {
      const [summary] = /^.*?\.(?= [A-Z`]|$)/s.exec(explanation.trim()) ?? [explanation];
      return `### ${name}\n\nPW${code}, ${severity}. ${summary} [More, with an example](${page}#${name}).`;
    }),
  ]);
  const table = ['| Numbers | Subject |', '| --- | --- |', ...contents].join('\n');
  return {
    'docs/diagnostics.md': ['# Diagnostics', mark, table, introduction, ...index].join('\n\n'),
    ...Object.fromEntries(groups.map((group) => [`docs/${group.page}`, subjectPage(group)])),
  };
}

function subjectPage({ title, members }) {
  const lead =
    'One subject of the [diagnostics](../diagnostics.md). The examples leave out [what they all share](../diagnostics.md#reading-the-examples).';
  const sections = members.flatMap(([name, { code, severity, explanation }]) => {
    // Links in the catalogue start from docs/.
    const text = explanation
      .trim()
      .replace(/\]\((?!\w+:)(#?)/g, (_, hash) => (hash ? '](../diagnostics.md#' : '](../'));
    return [`## ${name}`, `PW${code}, ${severity}. ${text}`, ...exampleBlocks(readExample(name))];
  });
  return [`# ${title}`, mark, lead, ...sections].join('\n\n');
}

function exampleBlocks(example) {
  if (!example) return [];
  const { note, wrong, right } = example;
  const hasNames = Object.keys({ ...wrong.files, ...right.files }).some((name) => name !== 'beans.ts');
  const blocks = ({ files, commands }, before) => [
    ...Object.entries(files)
      .filter(([name, text]) => before?.files[name] !== text)
      .map(([name, text]) => fenced(name, hasNames ? `// ${name}\n${text}` : text)),
    ...Object.keys(before?.files ?? {}).flatMap((name) => (name in files ? [] : `There is no \`${name}\`.`)),
    ...(String(commands) === String(before?.commands ?? [])
      ? []
      : [fenced('.sh', commands.join('\n') || 'prewire check')]),
  ];
  return ['**Wrong:**', ...blocks(wrong), `**Right:** ${note}`, ...blocks(right, wrong)];
}

/** Marked as a fragment, since a test of its own compiles it. */
function fenced(name, text) {
  const language = { '.ts': 'ts fragment', '.mjs': 'js', '.json': 'jsonc' }[path.extname(name)] ?? 'sh';
  return `\`\`\`${language}\n${text.trimEnd()}\n\`\`\``;
}

import ts from 'typescript';
import { readEntryPoints } from './entry-points.js';

const introduction = `# API reference

<!-- Generated from the doc comments by \`npm run docs\`. -->

Every name that the package exports, by entry point. The other pages of [the manual](../README.md#manual) show them in use.
\`prewire/generated/*\` is left out: only the code that Prewire writes imports it.`;

/** The manual's API reference. */
export function apiPage(entries = readEntryPoints()) {
  const shown = new Set(entries.flatMap(({ names }) => names.flatMap(({ declarations }) => declarations)));
  const sections = entries.flatMap((entry) => {
    const names = sorted(entry.names);
    const parts = unexportedParts(entry, shown);
    return [
      `## ${entry.specifier}`,
      ...names.flatMap(({ name, declarations }) => [
        `### ${name === 'default' ? 'The default export' : name}`,
        ...declarations.flatMap((node) => [commentOn(node), fenced(codeOf(node))]),
      ]),
      ...(parts.length > 0
        ? [
            '### Types that these use',
            'They are not exported.',
            fenced(parts.map((node) => codeOf(node, true)).join('\n\n')),
          ]
        : []),
    ];
  });
  const contents = entries.map(({ specifier, names }) => {
    const link = ({ name }) => (name === 'default' ? 'a default export' : `[${name}](#${name.toLowerCase()})`);
    const own = sorted(names).map(link);
    return `- [\`${specifier}\`](#${specifier.replaceAll('/', '')}): ${own.join(', ') || 'imported for its effect'}`;
  });
  return [introduction, contents.join('\n'), ...sections].join('\n\n');
}

/** The public names that have a declaration without a doc comment. Overloads share the first one's. */
export function undocumented(entries) {
  return entries.flatMap(({ specifier, names }) =>
    names
      .filter(({ declarations }) => {
        const firsts = declarations.filter((node, at) => declarations[at - 1]?.kind !== node.kind);
        return firsts.length === 0 || !firsts.every(commentOn);
      })
      .map(({ name }) => `${specifier}: ${name}`),
  );
}

/** The types that an entry's names refer to, and that the page has not shown. Adds them to `shown`. */
function unexportedParts({ names, declarationsAt }, shown) {
  const parts = [];
  const visit = (node) => {
    // A member whose name starts with ~ is for Prewire's own use.
    if (node.name?.text?.startsWith('~')) return;
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node) && node.expression;
    for (const part of name ? declarationsAt(name) : []) {
      if (shown.has(part) || !(ts.isInterfaceDeclaration(part) || ts.isTypeAliasDeclaration(part))) continue;
      shown.add(part);
      parts.push(part);
      visit(part);
    }
    ts.forEachChild(node, visit);
  };
  for (const { declarations } of names) declarations.forEach(visit);
  return parts;
}

function sorted(names) {
  return names.toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
}

function statementOf(node) {
  return ts.isVariableDeclaration(node) ? node.parent.parent : node;
}

function docOf(node) {
  return statementOf(node).jsDoc?.at(-1)?.getText() ?? '';
}

/** A doc comment as Markdown. Its examples lack their imports, so they are marked as fragments. */
function commentOn(node) {
  return docOf(node)
    .replace(/^\/\*\*|\*\/$/g, '')
    .replace(/^ *\* ?/gm, '')
    .replace(/^```ts$/gm, '```ts fragment')
    .trim();
}

function codeOf(node, withComment) {
  const code = statementOf(node)
    .getText()
    .replace(/^(?:export |default |declare )+/, '');
  return withComment ? `${docOf(node)}\n${code}`.trim() : code;
}

/** With a longer fence where a member's comment holds one. */
function fenced(code) {
  const fence = code.includes('```') ? '````' : '```';
  return `${fence}ts fragment\n${code}\n${fence}`;
}

import type { Json, Span } from '../../model/types.js';
import type { Node } from '../compiler.js';
import { spanOf } from '../syntax.js';

/** A tag in a comment, such as `@Cacheable('dates')`. */
export interface DocTag {
  readonly name: string;
  readonly span: Span;
  /** Whether it follows other words on its line, and so may be only a mention. */
  readonly inProse: boolean;
  /** Whether its comment opens with two stars. */
  readonly isDoc: boolean;
  /** Whether what follows shows it to be part of a sample of code, or of a sentence. */
  readonly isQuoted: boolean;
  /** Whether it comes after `@example`. */
  readonly inExample: boolean;
  /** Absent where they are not literals. */
  readonly args?: readonly Json[];
}

const STRING = /'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|`(?:[^`\\$\n]|\\.)*`/.source;

/** A lower-case cache tag is a slip, not documentation. */
const WANTED = /^(\p{Lu}|cache(able|Put|Evict|Config)$)/u;

const STANDARD = new RegExp(
  '^(abstract|access|alias|alpha|async|author|beta|callback|category|class|const|constructor|copyright|default|' +
    'defaultValue|deprecated|description|enum|event|example|experimental|extends|file|fires|function|group|hidden|' +
    'ignore|implements|import|inheritDoc|interface|internal|label|license|link|listens|member|method|module|name|' +
    'override|package|param|private|prop|property|protected|public|readonly|remarks|requires|returns?|satisfies|' +
    'sealed|see|since|static|summary|template|this|throws|todo|type|typedef|typeParam|version|virtual|yields?)$',
  'i',
);

/** Whether a name is that of a tag of JSDoc or TSDoc. */
export function isStandardTag(name: string): boolean {
  return STANDARD.test(name);
}

/** The capitalised tags of the doc comments before a node. Examples are left out. */
export function readDocTags(node: Node): DocTag[] {
  return readTags(node, (name) => WANTED.test(name)).filter(({ isDoc, inExample }) => isDoc && !inExample);
}

/** The tags of all block comments before a node, but for documentation's own. */
export function readAllTags(node: Node): DocTag[] {
  return readTags(node, (name) => /^\p{Lu}/u.test(name) || !isStandardTag(name));
}

/** After other words, a tag counts only with arguments. */
function readTags(node: Node, isWanted: (name: string) => boolean): DocTag[] {
  const { text } = node.getSourceFile();
  const trivia = text.slice(node.pos, node.getStart());
  if (![...trivia.matchAll(/@(\p{ID_Continue}+)/gu)].some(([, name]) => isWanted(name!))) return [];
  const tags: DocTag[] = [];
  for (const comment of trivia.matchAll(/\/\/.*|\/\*[^]*?\*\//g)) {
    if (!comment[0].startsWith('/*')) continue;
    const blank = (part: string) => part.replace(/[^\n]/g, ' ');
    const body = comment[0]
      .replace(/^\/\*\*?|\*\/$|^[ \t]*\*(?!\/)/gm, blank)
      .replace(/```[^]*?```|(?<![(,:[]\s*)`[^`\n]*`/g, blank);
    let previousEnd = 0;
    let inExample = false;
    for (const match of body.matchAll(/@([\p{ID_Start}$_][\p{ID_Continue}$]*)/gu)) {
      const before = body.slice(Math.max(previousEnd, body.lastIndexOf('\n', match.index) + 1), match.index);
      const inProse = before.trim() !== '';
      if (
        match.index < previousEnd ||
        (inProse && (!/\s$/.test(before) || body[match.index + match[0].length] !== '('))
      )
        continue;
      const name = match[1]!;
      if (!isWanted(name)) inExample = name === 'example';
      if (!isWanted(name)) continue;
      const open = openingOf(body, match.index + match[0].length);
      // A bare name followed by words is prose.
      if (!/^(\(|[ \t\r]*($|\n|@))/.test(body.slice(open))) continue;
      previousEnd = body[open] === '(' ? closingOf(body, open) : open;
      const start = node.pos + comment.index;
      const span = spanOf(node, { start: start + match.index, end: start + previousEnd });
      tags.push({
        name,
        span,
        inProse,
        isDoc: comment[0].startsWith('/**'),
        isQuoted: (inProse ? /^[\s.]*[^\s.@]/ : /^[^@]*\n[^@]*(\w\(|[{;=])/).test(body.slice(previousEnd)),
        inExample,
        args:
          previousEnd === open && body[open] === '('
            ? undefined
            : parseLiterals(body.slice(open + 1, Math.max(open, previousEnd - 1))),
      });
    }
  }
  return tags;
}

/** Where a tag's arguments start. After a space, a parenthesis may as well hold a remark, unless it holds literals. */
function openingOf(text: string, afterName: number): number {
  const open = afterName + /^[ \t]*/.exec(text.slice(afterName))![0].length;
  if (open === afterName || text[open] !== '(') return afterName;
  const close = closingOf(text, open);
  return close > open && parseLiterals(text.slice(open + 1, close - 1)) ? open : afterName;
}

/** Just after the parenthesis that closes the one at `open`; `open` itself if none does. */
function closingOf(text: string, open: number): number {
  let depth = 0;
  for (const token of text.slice(open).matchAll(new RegExp(`${STRING}|[()]`, 'g'))) {
    if (token[0] === '(') depth++;
    else if (token[0] === ')' && --depth === 0) return open + token.index + 1;
  }
  return open;
}

/** Parses JavaScript literals, separated by commas, by rewriting them as JSON. */
function parseLiterals(text: string): Json[] | undefined {
  const tokens = new RegExp(`(${STRING})|([\\p{ID_Start}$_][\\p{ID_Continue}$]*)(?=\\s*:)|,(?=\\s*[}\\]])`, 'gu');
  const json = `[${text}]`.replace(tokens, (_all, string?: string, key?: string) => {
    if (!string) return key ? `"${key}"` : '';
    return `"${string.slice(1, -1).replace(/\\.|"/g, (part) => (part === '"' ? '\\"' : /['`$]/.test(part) ? part[1]! : part))}"`;
  });
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

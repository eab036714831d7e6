import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseAllDocuments,
  visit,
  type Document,
  type ErrorCode,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { FileFault } from '../decode.js';
import { doubtAbout, settingsFile } from '../file.js';
import type { SettingsFile, SettingsFileOptions } from '../options.js';
import { treeSource, type Written } from '../source.js';

/** Settings from a YAML file of one document. A relative path starts at the working directory. */
export function yamlFile(path: string | URL, options?: SettingsFileOptions): SettingsFile {
  return settingsFile(path, options, (name, text) => treeSource(name, readDocument(text)));
}

/** Our own words for the parser's errors, whose messages quote the file. */
const causes: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'it is indented with a tab; use spaces',
  BAD_INDENT: 'its indentation does not line up, or a bracket is not closed',
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape; use single quotes',
  BAD_SCALAR_START: 'a value starts with a reserved character; put it in quotes',
  BLOCK_AS_IMPLICIT_KEY: "a value holds ': ' and needs quotes, or the next line is indented too far",
  MISSING_CHAR: 'a quote, a colon, a comma or a space is missing',
  MULTILINE_IMPLICIT_KEY: 'a key lacks its colon, or the space after it',
};

interface Parsed {
  readonly text: string;
  readonly document: Document.Parsed;
  lineOf(offset: number): number;
}

function readDocument(text: string): Written {
  const lineCounter = new LineCounter();
  const lineOf = (offset: number) => lineCounter.linePos(offset).line;
  // In the failsafe schema every scalar is text, so `no` and `007` wait for the declared type.
  const documents = parseAllDocuments(text, {
    schema: 'failsafe',
    uniqueKeys: false,
    prettyErrors: false,
    lineCounter,
  });
  const error = documents.flatMap(({ errors }) => errors)[0];
  if (error) {
    const hasPasted = text.split('\n')[lineOf(error.pos[0]) - 1]?.includes('\u00A0');
    const cause = hasPasted
      ? 'it has a no-break space; use plain spaces'
      : (causes[error.code] ?? 'check the indentation, and put values with special characters in quotes');
    throw new FileFault(`is not valid YAML: ${cause}`, lineOf(error.pos[0]));
  }
  const [document, second] = documents.filter(({ contents }) => contents && !(isScalar(contents) && isNull(contents)));
  if (!document) return { kind: 'null' };
  if (second) throw new FileFault('has a second document; give each its own file', lineOf(second.range[0]));
  if (!isMap(document.contents)) throw new FileFault("does not hold settings of the form 'key: value'");
  // To YAML a no-break space is a letter, so the key would silently move to another level.
  const pasted = /^ *\u00A0\s*[\w.-]+:/m.exec(text);
  if (pasted) throw new FileFault('is indented with a no-break space; use plain spaces', lineOf(pasted.index));
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || key.source !== '<<') return;
      const bases = isSeq(value) ? value.items : [value];
      if (bases.every((base) => isMap(isAlias(base) ? base.resolve(document) : base))) return;
      throw new FileFault("merges something that is not a map; check the anchor's name", lineOf(key.range![0]));
    },
  });
  return written(document.contents, { text, document, lineOf });
}

function isNull(node: Scalar): boolean {
  return node.type === 'PLAIN' && !node.tag && /^(?:|~|null|Null|NULL)$/.test(node.source ?? '');
}

function target(node: ParsedNode | null, parsed: Parsed): ParsedNode | null | undefined {
  return isAlias(node) ? (node.resolve(parsed.document) as ParsedNode | undefined) : node;
}

function written(given: ParsedNode | null, parsed: Parsed): Written {
  if (!given) return { kind: 'null' };
  const at = parsed.lineOf(given.range[0]);
  const doubt = (cause: string): Written => ({ kind: 'doubt', cause, at });
  const node = target(given, parsed);
  if (!node) return doubt("starts with '*' but names no anchor; put it in quotes");
  if (node.tag && !/^tag:yaml\.org,2002:(?:str|int|float|bool|map|seq)$/.test(node.tag)) {
    return doubt("starts with '!', which YAML reads as a tag; put it in quotes");
  }
  if (isMap(node)) return { kind: 'group', at, entries: () => entries(node, parsed, new Set()) };
  if (isSeq(node)) return { kind: 'list', at, items: () => node.items.map((item) => written(item, parsed)) };

  const scalar = node as Scalar.Parsed;
  if (!scalar.source && isNull(scalar)) {
    if (scalar.anchor) return doubt("starts with '&', which YAML reads as an anchor; put it in quotes");
    if (/^ *#\S/.test(parsed.text.slice(scalar.range[1], scalar.range[2]))) {
      return doubt("starts with '#', which YAML reads as a comment; put it in quotes");
    }
  }
  if (isNull(scalar)) return { kind: 'null', at };
  const cause = scalar.type === 'PLAIN' || scalar.type === 'QUOTE_DOUBLE' ? doubtAbout(scalar.source) : undefined;
  return cause ? doubt(cause) : { kind: 'text', at, text: scalar.source };
}

/** A map's own entries, then those that `<<` merges in and that it does not override. */
function entries(map: YAMLMap.Parsed, parsed: Parsed, seen: Set<unknown>): (readonly [string, Written])[] {
  if (seen.has(map)) return [];
  seen.add(map);
  const pairs = map.items.flatMap(({ key, value }) => (isScalar(key) ? [{ name: key.source, value }] : []));
  const all = pairs
    .filter(({ name }) => name !== '<<')
    .map(({ name, value }) => [name, written(value, parsed)] as const);
  for (const { value } of pairs.filter(({ name }) => name === '<<')) {
    for (const item of isSeq(value) ? (value.items as ParsedNode[]) : [value]) {
      const base = target(item, parsed);
      const taken = new Set(all.map(([name]) => name));
      if (isMap(base)) all.push(...entries(base, parsed, seen).filter(([name]) => !taken.has(name)));
    }
  }
  return all;
}

import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseAllDocuments,
  visit,
  type ErrorCode,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { FileFault } from '../decode.js';
import { blockText, isWindowsPath, openText } from '../doubts.js';
import { settingsFile } from '../file.js';
import type { SettingsFile, SettingsFileOptions } from '../options.js';
import type { Written } from '../source.js';
import { relaxed, treeSource } from '../tree.js';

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

type Pair = readonly [name: string, value: ParsedNode | null];

interface Parsed {
  readonly text: string;
  /** What each alias stands for. The parser's own `resolve` walks the whole document for each. */
  readonly targets: Map<unknown, ParsedNode | undefined>;
  readonly pairs: Map<YAMLMap, Pair[]>;
  /** One for each node, so that its aliases share it. */
  readonly values: Map<ParsedNode, Written>;
  /** How many more entries merges may copy. */
  room: number;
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
  const pasted = /^ *\u00A0[^\S\n]*[\w.-]+:/m.exec(text);
  if (pasted) throw new FileFault('is indented with a no-break space; use plain spaces', lineOf(pasted.index));

  const parsed: Parsed = { text, lineOf, targets: new Map(), pairs: new Map(), values: new Map(), room: 250_000 };
  const anchors = new Map<string, ParsedNode>();
  const maps: YAMLMap.Parsed[] = [];
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) parsed.targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node as ParsedNode);
      if (isMap(node)) maps.push(node as YAMLMap.Parsed);
    },
  });
  // In the file's order, in which a map comes after those that it merges, so a long chain needs no deep stack.
  for (const map of maps) pairsOf(map, parsed);
  return written(document.contents, parsed);
}

function isNull(node: Scalar): boolean {
  return node.type === 'PLAIN' && !node.tag && /^(?:|~|null|Null|NULL)$/.test(node.source ?? '');
}

function target(node: ParsedNode | null, parsed: Parsed): ParsedNode | null | undefined {
  return isAlias(node) ? parsed.targets.get(node) : node;
}

function written(given: ParsedNode | null, parsed: Parsed): Written {
  if (!given) return { kind: 'null' };
  const at = parsed.lineOf(given.range[0]);
  const node = target(given, parsed);
  if (!node) return { kind: 'doubt', cause: "starts with '*' but names no anchor; put it in quotes", at };
  if (!parsed.values.has(node)) parsed.values.set(node, readNode(node, parsed));
  return { ...parsed.values.get(node)!, at };
}

function readNode(node: ParsedNode, parsed: Parsed): Written {
  const doubt = (cause: string): Written => ({ kind: 'doubt', cause });
  if (node.tag && !/^tag:yaml\.org,2002:(?:str|int|float|bool|map|seq)$/.test(node.tag)) {
    return doubt("starts with '!', which YAML reads as a tag; put it in quotes");
  }
  if (isMap(node)) {
    return {
      kind: 'group',
      entries: () => pairsOf(node, parsed).map(([name, value]) => [name, written(value, parsed)]),
    };
  }
  if (isSeq(node)) return { kind: 'list', items: () => node.items.map((item) => written(item, parsed)) };

  const scalar = node as Scalar.Parsed;
  if (!scalar.source && isNull(scalar)) {
    if (scalar.anchor) return doubt("starts with '&', which YAML reads as an anchor; put it in quotes");
    if (/^ *#\S/.test(parsed.text.slice(scalar.range[1], scalar.range[2]))) {
      return doubt("starts with '#', which YAML reads as a comment; put it in quotes");
    }
  }
  if (isNull(scalar)) return { kind: 'null' };
  if (scalar.type === 'QUOTE_DOUBLE' && isWindowsPath(parsed.text.slice(scalar.range[0] + 1, scalar.range[1]))) {
    return doubt('is a path whose backslashes YAML reads as escapes; put it in single quotes');
  }
  if (scalar.type === 'QUOTE_SINGLE') return { kind: 'text', text: scalar.source };
  return scalar.type?.startsWith('BLOCK') ? blockText(scalar.source) : openText(scalar.source);
}

/** A map's own entries, then those that `<<` merges in and that it does not override, in any spelling. */
function pairsOf(map: YAMLMap.Parsed, parsed: Parsed): readonly Pair[] {
  const known = parsed.pairs.get(map);
  if (known) return known;
  const all = map.items.flatMap(({ key, value }): Pair[] => {
    const name = target(key, parsed);
    return isScalar(name) && name.source !== '<<' ? [[name.source, value]] : [];
  });
  // Before the merges, since a map may merge itself or one that holds it.
  parsed.pairs.set(map, all);
  let taken: Set<string> | undefined;
  for (const { key, value } of map.items) {
    if (!isScalar(key) || key.source !== '<<') continue;
    const refuse = (message: string) => new FileFault(message, parsed.lineOf(key.range[0]));
    taken ??= new Set(all.map(([name]) => relaxed(name)));
    for (const item of isSeq(value) ? (value.items as ParsedNode[]) : [value]) {
      const base = target(item, parsed);
      if (!isMap(base)) throw refuse("merges something that is not a map; check the anchor's name");
      const offered = pairsOf(base, parsed);
      if ((parsed.room -= offered.length) < 0)
        throw refuse('merges more than 250,000 entries in all; merge fewer or smaller maps');
      for (const pair of offered.filter(([name]) => !taken!.has(relaxed(name)))) {
        all.push(pair);
        taken.add(relaxed(pair[0]));
      }
    }
  }
  return all;
}

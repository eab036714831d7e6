import { parse, type ValueNode } from '@humanwhocodes/momoa';
import { FileFault } from '../decode.js';
import { isWindowsPath, textWithPlaceholders } from '../doubts.js';
import { settingsFile } from '../file.js';
import type { SettingsFile, SettingsFileOptions } from '../options.js';
import type { Written } from '../source.js';
import { treeSource } from '../tree.js';

/** Settings from a JSON file, which may have comments and trailing commas. A relative path starts at the working directory. */
export function jsonFile(path: string | URL, options?: SettingsFileOptions): SettingsFile {
  return settingsFile(path, options, (name, text) =>
    treeSource(name, text.trim() ? written(parseObject(text), text) : { kind: 'null' }),
  );
}

/** `JSON.parse` would round long numbers and keep only the last of two equal keys, without a word. */
function parseObject(text: string): ValueNode {
  let root: ValueNode;
  try {
    root = parse(text, { mode: 'jsonc', allowTrailingCommas: true }).body;
  } catch (error) {
    const { line, column = 1 } = error as { line?: number; column?: number };
    if (line === undefined) throw error;
    const rest = text.split('\n')[line - 1]?.slice(column - 1) ?? '';
    const help = /^(?:-?Infinity|NaN|None|True|False|TRUE|FALSE|undefined|'|0\d)/.test(rest)
      ? 'anything but a plain number, true, false or null needs double quotes'
      : 'check the quotes, commas and backslashes there';
    throw new FileFault(`is not valid JSON at column ${column}; ${help}`, line);
  }
  if (root.type !== 'Object') throw new FileFault('does not hold an object of settings');
  return root;
}

function written(node: ValueNode, text: string): Written {
  const { start, end } = node.loc;
  const at = start.line;
  switch (node.type) {
    case 'Object':
      return {
        kind: 'group',
        at,
        entries: () =>
          node.members.map(({ name, value }) => [
            name.type === 'String' ? name.value : name.name,
            written(value, text),
          ]),
      };
    case 'Array':
      return { kind: 'list', at, items: () => node.elements.map(({ value }) => written(value, text)) };
    case 'Null':
      return { kind: 'null', at };
    case 'String': {
      const typed = text.slice(start.offset + 1, end.offset - 1);
      if (isWindowsPath(typed))
        return { kind: 'doubt', at, cause: 'is a path whose backslashes JSON reads as escapes; double them' };
      return { ...textWithPlaceholders(node.value, typed, 'write the $ as \\u0024 to keep it'), at };
    }
    default:
      return { kind: 'text', at, text: text.slice(start.offset, end.offset) };
  }
}

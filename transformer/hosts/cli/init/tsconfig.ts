import {
  createScanner,
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import type { CompilerPlugin, Tool } from './hosts.js';

/** Why a file cannot be added to, and at which offset. */
export interface Obstacle {
  readonly reason: string;
  readonly offset: number;
  readonly help?: string;
}

export function newTsconfig(host: Tool, include: string): string {
  const emitted = host.compilerOptions?.noEmit ? {} : { rootDir: include, outDir: 'dist', sourceMap: true };
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    skipLibCheck: true,
    ...(host.sample === 'page' ? {} : { types: ['node'] }),
    ...emitted,
    ...host.compilerOptions,
  };
  const lines = Object.entries(compilerOptions).map(([name, value]) => `    "${name}": ${JSON.stringify(value)}`);
  return `{\n  "prewire": { "strict": true },\n  "compilerOptions": {\n${lines.join(',\n')}\n  },\n  "include": ["${include}"]\n}\n`;
}

/**
 * Adds the missing ones of `wanted` to `compilerOptions.plugins`, by insertions alone. `inherited` are those of an
 * extended file: a list here replaces them, so a new list repeats them.
 */
export function addPlugins(
  text: string,
  wanted: readonly CompilerPlugin[],
  inherited: readonly CompilerPlugin[],
): string | Obstacle {
  const errors: ParseError[] = [];
  // TypeScript accepts a byte-order mark, and a file with nothing but comments.
  const root = parseTree(text.replace(/^\uFEFF/, ' '), errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) return { reason: inWords(printParseErrorCode(errors[0].error)), offset: errors[0].offset };
  if (!root) return addPlugins(`${text}${/^$|\n$/.test(text) ? '' : '\n'}{\n}\n`, wanted, inherited);
  if (root.type !== 'object') return { reason: 'it must hold an object', offset: root.offset };

  const options = findNodeAtLocation(root, ['compilerOptions']);
  if (options && options.type !== 'object')
    return { reason: '"compilerOptions" must be an object', offset: options.offset };
  const list = findNodeAtLocation(root, ['compilerOptions', 'plugins']);
  if (list && list.type !== 'array') return { reason: '"plugins" must be a list', offset: list.offset };

  const present = list ? (getNodeValue(list) as (CompilerPlugin | null)[]) : inherited;
  const missing = wanted.filter((plugin) => !present.some((other) => other && identity(other) === identity(plugin)));
  if (missing.length === 0) return text;

  if (list) return addPlugins(append(text, list, oneLine(missing[0]!)), wanted, inherited);
  if (options) return append(text, options, `"plugins": [${[...inherited, ...missing].map(oneLine).join(', ')}]`);
  const inner = isOneLine(text, root) ? '' : newline(text) + indentOfItems(text, root);
  return addPlugins(append(text, root, `"compilerOptions": {${inner}}`), wanted, inherited);
}

function identity(plugin: CompilerPlugin): unknown {
  return typeof plugin === 'string' ? plugin : (plugin.transform ?? plugin.name);
}

function oneLine(plugin: CompilerPlugin): string {
  return JSON.stringify(plugin, null, 1).replace(/\n */g, ' ');
}

function inWords(name: string): string {
  return name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
}

/**
 * Puts an item last in an object or a list. jsonc-parser's own `modify` would reformat the lines around it, and come
 * between the last item and the comment that follows it.
 */
function append(text: string, parent: Node, item: string): string {
  const last = parent.children?.at(-1);
  const afterLast = last ? last.offset + last.length : parent.offset + 1;
  const tail = text.slice(afterLast, parent.offset + parent.length - 1);
  const body = tail.trimEnd();
  const scanner = createScanner(tail, true);
  scanner.scan();
  const trailingComma = tail[scanner.getTokenOffset()] === ',';

  const gap = !isOneLine(text, parent) ? newline(text) + indentOfItems(text, parent) : body || last ? ' ' : '';
  const added = `${last && !trailingComma ? ',' : ''}${body}${gap}${item}${trailingComma ? ',' : ''}`;
  return text.slice(0, afterLast) + added + text.slice(afterLast + body.length);
}

function isOneLine(text: string, { offset, length }: Node): boolean {
  return !text.slice(offset, offset + length).includes('\n');
}

function newline(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

function indentOfItems(text: string, parent: Node): string {
  const indentAt = (offset: number) => /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))![0];
  const last = parent.children?.at(-1);
  return last ? indentAt(last.offset) : indentAt(parent.offset) + (/^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ');
}

import { readFileSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import type { Span } from '../model/types.js';
import type { Diagnostic } from './diagnostic.js';

export interface RenderOptions {
  /** Paths are shown relative to this folder. */
  readonly cwd: string;
  readonly color?: boolean;
  /** A file's text, for excerpts. Default: from disk. */
  readonly readText?: (file: string) => string | undefined;
}

/** Diagnostics as text for a terminal. Each ends with a blank line. */
export function render(diagnostics: readonly Diagnostic[], options: RenderOptions): string {
  const texts = new Map<string, string | undefined>();
  const textOf = (file: string) => {
    if (!texts.has(file)) texts.set(file, (options.readText ?? readFromDisk)(file));
    return texts.get(file);
  };
  const paint = (code: number, text: string) => (options.color ? `\x1b[${code}m${text}\x1b[0m` : text);

  return diagnostics
    .map((diagnostic) => {
      const { span, severity, message } = diagnostic;
      const tone = severity === 'error' ? 31 : 33;
      const place = span ? `${paint(36, `${pathOf(span, options.cwd)}:${span.line}:${span.column}`)} - ` : '';
      const [code, marks] = (span && excerpt(span, textOf(span.file))) ?? [];
      const lines = [
        `${place}${paint(tone, severity)} ${labelOf(diagnostic)}: ${printable(message)}`,
        ...(code === undefined ? [] : [code, paint(tone, marks!)]),
        ...renderDetails(diagnostic, options.cwd).map((line) => `  ${line}`),
      ];
      return `${lines.join('\n')}\n\n`;
    })
    .join('');
}

/** `PW301 early-bean`, or `TS2322`. */
export function labelOf({ name, code }: Diagnostic): string {
  return name === 'typescript' ? `TS${code}` : `PW${code} ${name}`;
}

/** The lines under the headline and the excerpt: the chain, the profiles and the help. */
export function renderDetails({ notes, profiles, help }: Diagnostic, cwd: string): string[] {
  const width = notes.reduce((most, note) => (note.span ? Math.max(most, note.text.length) : most), 0);
  return [
    ...notes.map(
      ({ text, span, detail }) =>
        (span ? `${text.padEnd(width)}  ${pathOf(span, cwd)}:${span.line}` : text) + (detail ? `, ${detail}` : ''),
    ),
    ...(profiles?.length
      ? [`in ${profiles.map((name) => (name ? `profile '${name}'` : 'the plan without a profile')).join(', ')}`]
      : []),
    ...help.map((line) => `help: ${line}`),
  ].map(printable);
}

function pathOf({ file }: Span, cwd: string): string {
  return isAbsolute(file) ? relative(cwd, file).replaceAll('\\', '/') : file;
}

/** Names come from the user's source; they must not steer the terminal. */
function printable(text: string): string {
  return text.replace(
    /(?![\n\t])\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

const WIDEST = 160;

/** The span's first line, and marks under the span. */
function excerpt(span: Span, text: string | undefined): [string, string] | undefined {
  const lineStart = span.start - span.column + 1;
  // A library's source may be missing, or differ from what was compiled.
  if (
    !text ||
    span.end <= span.start ||
    span.end > text.length ||
    (lineStart > 0 && !/[\n\r\u2028\u2029]/.test(text[lineStart - 1]!))
  )
    return undefined;
  const from = Math.max(lineStart, span.start - WIDEST / 2);
  const line = /^.*/.exec(text.slice(from, from + WIDEST))![0].replace(/\p{Cc}/gu, ' ');
  const before = line.slice(0, span.start - from);
  const gutter = String(span.line).padStart(5);
  const marks = '~'.repeat(Math.max(1, columnsOf(line.slice(before.length, span.end - from))));
  return [`${gutter} ${line.trimEnd()}`, `${' '.repeat(gutter.length + 1 + columnsOf(before))}${marks}`];
}

/** How wide a terminal shows text, roughly: combining marks take no column, East Asian letters and emoji two. */
function columnsOf(text: string): number {
  const wide = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}\p{Emoji_Presentation}]/gu;
  return [...text.replace(/\p{Mn}/gu, '').replace(wide, '..')].length;
}

function readFromDisk(file: string): string | undefined {
  try {
    const bytes = readFileSync(file);
    const encoding =
      bytes[0] === 0xff && bytes[1] === 0xfe
        ? 'utf-16le'
        : bytes[0] === 0xfe && bytes[1] === 0xff
          ? 'utf-16be'
          : 'utf-8';
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    return undefined;
  }
}

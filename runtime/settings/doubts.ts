// Text in a file that another tool would have read differently. A `$` or a backslash alone is no reason for doubt, since
// passwords, hashes and templates have them: each rule asks for more evidence than that.
import type { Source, Written } from './source.js';

/**
 * Text that stands outside single quotes. `written` is the same text with its escapes as they were typed, and `keep` says
 * how the format lets a placeholder stand.
 */
export function textWithPlaceholders(text: string, written: string, keep: string): Written {
  const cause = `holds a \${...} placeholder, which is not expanded; write the value out, or ${keep}`;
  // A variable's name, with any of a shell's operators; a key with Spring's default; Spring's random values.
  if (
    /\$\{(?:[A-Z_][A-Z\d_]*(?:[:}]|[-?+=#%/][^}]{0,500}})|[\w-]+\.[\w.-]+:|\w+:[-?+=]|(?:random|env)[.:])/.test(written)
  ) {
    return { kind: 'doubt', cause };
  }
  const names = new Set(Array.from(written.matchAll(/\$\{([\w.[\]-]{1,200})[:}]/g), ([, name]) => name!));
  if (names.size === 0) return { kind: 'text', text };
  let refers: boolean | undefined;
  const doubt = (sources: readonly Source[]) => {
    refers ??= [...names].some((name) => isSetting(name, sources));
    return refers ? cause : undefined;
  };
  return { kind: 'text', text, doubt };
}

/** Tells `${db.host}` from the `${user}` of a template that the program fills in, which `USER` must not pass for. */
function isSetting(name: string, sources: readonly Source[]): boolean {
  const [first = name, second] = name.split('.');
  return sources.some((source) => {
    if (second === undefined) return source.find(name).some(({ at }) => !source.isFlat || at === name);
    return source.find(name).length > 0 || source.find(first).some(({ kind }) => kind === 'group');
  });
}

/** Text of a `.env` or YAML file that stands outside single quotes. */
export function openText(text: string): Written {
  if (/^[“‘„].*[”’“]$/s.test(text)) {
    return { kind: 'doubt', cause: 'is in curly quotes; use straight ones, or single quotes around it to keep them' };
  }
  // A value that is one placeholder and nothing else is no template, whatever it names.
  const written = /^\$\{[^{}]+}$/.test(text) ? '${NAME}' : text;
  return textWithPlaceholders(text, written, 'put it in single quotes to keep it');
}

/** A YAML block often holds a script or a template, so only a placeholder for a dotted key is doubted. */
export function blockText(text: string): Written {
  const keys = text.match(/\$\{[\w-]+\.[\w.[\]-]+[:}]/g) ?? [];
  return textWithPlaceholders(text, keys.join(), 'put it in single quotes to keep it');
}

/** Whether the text between double quotes starts as a Windows path does, with single backslashes. */
export function isWindowsPath(written: string): boolean {
  return /^(?:[a-z]:|\.{1,2}|\\\\[\w.-]+)\\(?!u[\da-f]{4})[\w .-]{2}/i.test(written);
}

/** Why a shell or Compose would make something else of a `.env` value outside single quotes. */
export function doubtAboutShell(text: string, isVariable: (name: string) => boolean): string | undefined {
  const help = 'write the value out, or put it in single quotes to keep it';
  if (/(?<![^\s/:@=,._-])\$\((?:[\w./-]+|[<(][^)]{1,200})\)|\$\([\w./-]+ [^)]{1,200}\)/.test(text)) {
    return `holds a $(...) command, which is not run; ${help}`;
  }
  const standsAlone =
    /(?<![^\s/:@=,._-])\$(?:[A-Z]{3,}|[A-Z][A-Z\d]*_[A-Z\d_]+|env:\w+)(?![^\s/\\:@,.-])|^%[A-Z_]{3,}%(?:[\\/]|$)/;
  const names = Array.from(text.matchAll(/(?<!\$)\$([a-z]\w+)/gi), ([, name]) => name!);
  if (standsAlone.test(text) || names.some(isVariable)) return `refers to a variable, which is not expanded; ${help}`;
  if ((text.includes('\\$') && !/\\(?!\$)/.test(text)) || /^(?:\w+:)?\$\$\w+\$\$[^$]+\$\$/.test(text)) {
    return 'escapes a $ as \\$ or $$, which would be kept as it is; put the plain value in single quotes';
  }
  return undefined;
}

/** `dotenv` knows the escapes `\n` and `\r` and keeps other backslashes. Compose knows more, and a path has none. */
export function doubtAboutBackslashes(written: string): string | undefined {
  const escapes = written.match(/\\./gs) ?? [];
  const areLiteral = isWindowsPath(written) || escapes.some((escape) => !/[nrt"$`\\]/.test(escape[1]!));
  if (areLiteral ? /\\[nr]/.test(written) : escapes.some((escape) => !/[nr]/.test(escape[1]!))) {
    return 'has a backslash in double quotes that may or may not start an escape; put the plain value in single quotes';
  }
  return undefined;
}

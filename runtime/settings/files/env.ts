import { parse } from 'dotenv';
import { doubtAboutBackslashes, doubtAboutShell, openText } from '../doubts.js';
import { settingsFile } from '../file.js';
import type { SettingsFile, SettingsFileOptions } from '../options.js';
import type { Source, Written } from '../source.js';
import { variableSource } from '../variables.js';

/**
 * Settings from a `.env` file, in which `db.port` is `DB_PORT`. A relative path starts at the working directory.
 * `process.env` is left as it is.
 */
export function envFile(path: string | URL = '.env', options?: SettingsFileOptions): SettingsFile {
  return settingsFile(path, options, readVariables);
}

/** `dotenv` reads each value. The file is cut up first, because it tells neither lines, nor repeats, nor what it skips. */
function readVariables(name: string, text: string): Source {
  const statement =
    /[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:[^\S\n])(?:[^\S\n]*('(?:\\'|[^'])*'|"(?:\\"|[^"])*"|`(?:\\`|[^`])*`)[^\S\n]*(?:#[^\n]*)?|([^\n]*))(?:\n|$)|[^\n]*\n|[^\n]+/gy;
  const variables = new Map<string, (() => Written)[]>();
  let line = 1;
  for (const [all, variable, quoted, bare = ''] of text.matchAll(statement)) {
    const at = line;
    line += all.split('\n').length - 1;
    const meant = variable ?? nameMeantBy(all);
    if (!meant) continue;
    const read = (): Written =>
      variable ? { ...readValue(quoted, bare, variables), at } : { ...doubt('is not written as NAME=value'), at };
    if (!variables.get(meant)?.push(read)) variables.set(meant, [read]);
  }
  const valuesOf = (variable: string) => variables.get(variable)?.map((read) => read()) ?? [];
  return variableSource(name, variables.keys(), valuesOf, (variable) => variable.toUpperCase());
}

/** The variable of a line that was written for a shell, a Dockerfile or a Compose file, and that `dotenv` skips. */
function nameMeantBy(line: string): string | undefined {
  if (/^\s*(?:#|;|\/\/|rem\s)/i.test(line)) return undefined;
  return /^\s*(?:(?:export|setx?|setenv|declare|readonly|env|-)\s+(?:-\w+\s+)?|\$env:)?["']?([\w.-]+)/i.exec(line)?.[1];
}

function doubt(cause: string): Written {
  return { kind: 'doubt', cause };
}

function readValue(quoted: string | undefined, bare: string, variables: ReadonlyMap<string, unknown>): Written {
  const text = parse(`VALUE=${quoted ?? bare}`).VALUE ?? '';
  const cause = quoted ? doubtAboutQuoted(quoted) : doubtAboutBare(bare, text);
  if (cause) return doubt(cause);
  if (quoted && !quoted.startsWith('"')) return { kind: 'text', text };
  const written = openText(text);
  if (written.kind !== 'text') return written;
  return {
    ...written,
    doubt(sources) {
      const isVariable = (name: string) =>
        variables.has(name) || sources.some((source) => source.find(name).some(({ at }) => at === name));
      return written.doubt?.(sources) ?? doubtAboutShell(text, isVariable);
    },
  };
}

function doubtAboutQuoted(quoted: string): string | undefined {
  const inner = quoted.slice(1, -1);
  if (quoted.startsWith('"')) return doubtAboutBackslashes(inner);
  if (inner.includes(`\\${quoted[0]}`))
    return 'escapes a quote, and the backslash would be kept; use the other kind of quotes';
  return /^`(?:(?:cat|date|hostname|openssl|git) [-+/.~\w]|(?:pwd|hostname|whoami)`)/.test(quoted)
    ? 'is a command in backticks, which is not run; write the value out, or put it in single quotes to keep it'
    : undefined;
}

function doubtAboutBare(bare: string, text: string): string | undefined {
  const value = bare.split('#')[0]!.trim();
  // dotenv takes off the first and the last quote, and leaves those between.
  if (/^(?:"[^"]*"|'[^']*')(?:(?:[\s,;:]*|\\')(?:"[^"]*"|'[^']*'))+$/.test(value)) {
    return 'has several quoted parts; put one pair of quotes around the whole value, and write a list as a,b';
  }
  if (/^["'`]/.test(value) && text === value) {
    return 'opens a quote that does not close at its end; put the whole value in quotes';
  }
  // A shell keeps `a#b` whole, and dotenv cuts it short.
  const hash = bare.indexOf('#');
  if (hash >= 0 && !/\s/.test(bare.charAt(hash - 1))) {
    return "has a '#' that may or may not start a comment; put the value in quotes, or a space before the comment";
  }
  if (/^\$'.*'$|\s\\$/.test(value))
    return "is in a shell's $'...', or goes on after a backslash; put it in plain quotes";
  return value.startsWith('"') ? doubtAboutBackslashes(value.slice(1, -1)) : undefined;
}

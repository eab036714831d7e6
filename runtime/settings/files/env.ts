import { parse } from 'dotenv';
import { doubtAbout, settingsFile } from '../file.js';
import type { SettingsFile, SettingsFileOptions } from '../options.js';
import { variableNames, type Source, type Written } from '../source.js';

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
  const variables: (readonly [name: string, value: Written])[] = [];
  let at = 1;
  for (const [all, variable, quoted, bare = ''] of text.matchAll(statement)) {
    if (variable) variables.push([variable, { ...readValue(quoted, bare), at }]);
    else if (!/^\s*(?:#|;|\/\/|rem\s)/i.test(all)) {
      const meant = /^\s*(?:(?:export|set)\s+|\$env:)?["']?([\w.-]+)/i.exec(all)?.[1];
      if (meant) variables.push([meant, { kind: 'doubt', cause: 'is not written as NAME=value', at }]);
    }
    at += all.split('\n').length - 1;
  }
  return {
    name,
    find(key) {
      const names = variableNames(key);
      const exact = variables.filter(([variable]) => names.includes(variable));
      const found = exact.length > 0 ? exact : variables.filter(([variable]) => names.includes(variable.toUpperCase()));
      return found.map(([, value]) => value);
    },
  };
}

function readValue(quoted: string | undefined, bare: string): Written {
  const text = parse(`VALUE=${quoted ?? bare}`).VALUE ?? '';
  const cause = quoted ? (quoted.startsWith('"') ? doubtAbout(text) : undefined) : doubtAboutBare(bare, text);
  return cause ? { kind: 'doubt', cause } : { kind: 'text', text };
}

function doubtAboutBare(bare: string, text: string): string | undefined {
  if (/^["'`]/.test(bare.trim()) && text === bare.split('#')[0]!.trim()) {
    return 'opens a quote that does not close at its end; put the whole value in quotes';
  }
  // A shell keeps `a#b` whole, and dotenv cuts it short.
  const hash = bare.indexOf('#');
  if (hash >= 0 && !/\s/.test(bare.charAt(hash - 1))) {
    return "has a '#' that may or may not start a comment; put the value in quotes, or a space before the comment";
  }
  return doubtAbout(text);
}

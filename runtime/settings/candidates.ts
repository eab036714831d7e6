import type { SettingType } from './convert.js';
import type { Source, Written } from './source.js';
import { relaxed } from './tree.js';
import { readNamedFile, variableNames } from './variables.js';

/** The keys that a program asks for. What it asks for by name is no other way to write another of its keys. */
export interface Claims {
  /** The keys, by what their spellings have in common. */
  readonly spellings: Map<string, Set<string>>;
  readonly variables: Set<string>;
}

export function claimsOf(wanted: readonly { readonly key: string; readonly type: SettingType }[]): Claims {
  const claims: Claims = { spellings: new Map(), variables: new Set() };
  const claim = (key: string, type: SettingType) => {
    claims.spellings.set(relaxed(key), (claims.spellings.get(relaxed(key)) ?? new Set<string>()).add(key));
    for (const variable of variableNames(key)) claims.variables.add(variable);
    if (type.kind === 'group') for (const field of type.fields) claim(`${key}.${field.name}`, field.type);
    if (type.kind === 'list') claim(`${key}.0`, type.element);
  };
  for (const { key, type } of wanted) claim(key, type);
  return claims;
}

/** All that a source may mean as the value of a key. */
export function candidatesFor(source: Source, key: string, type: SettingType, claims: Claims): readonly Written[] {
  const all = source.find(key);
  const own = all.filter(({ respelt }) => !respelt);
  const found = own.length > 0 && (claims.spellings.get(relaxed(key))?.size ?? 0) > 1 ? own : all;
  if (!source.isFlat || type.kind === 'boolean' || type.kind === 'choice') return found;

  const fileKey = `${key}.file`;
  // An item of a list is claimed under the number 0.
  const names = [fileKey, fileKey.replace(/\.\d+(?=\.)/g, '.0')].flatMap(variableNames);
  // These name a file for its own sake, and other programs set them.
  const isForeign = /^(?:SSL_CERT|(?:\w+_)?(?:LOG|CONFIG|ENV|PID)|COMPOSE)_FILE$/.test(names[0]!);
  if (isForeign || names.some((name) => claims.variables.has(name))) return found;
  const isGiven = (written: Written) => written.kind !== 'text' || written.text !== '';
  const files = source.find(fileKey).filter(isGiven).map(readNamedFile);
  if (!found.some(isGiven)) return files.length > 0 ? files : found;
  // A start script that has copied the file into the variable may have left a path that this user cannot read.
  return type.kind === 'string' || type.kind === 'url'
    ? [...found, ...files.filter(({ kind }) => kind === 'text')]
    : found;
}

/** Whether this is the `DB_PORT=tcp://10.0.0.7:5432` that a service named `db` gives every pod, in place of a port. */
export function isServiceLink(written: Written, key: string, type: SettingType, sources: readonly Source[]): boolean {
  if (written.kind !== 'text' || !String(written.at).endsWith('_PORT') || type.kind === 'url') return false;
  if (!/^(?:tcp|udp|sctp):\/\/[\da-f.:[\]]+:\d+$/.test(written.text)) return false;
  // A string may be meant to hold the address, unless it hides a plain port.
  const isPort = (other: Written) => other.kind === 'text' && /^\d+$/.test(other.text);
  return type.kind !== 'string' || sources.some((source) => source.find(key).some(isPort));
}

import { fromValue, type Source, type Written } from './source.js';

/** The variables that may hold a key, the usual one first: `DB_POOL_SIZE`, `DB_POOLSIZE` and `db.poolSize`. */
export function variableNames(key: string): string[] {
  const spell = (text: string) => (text.match(/[\p{L}\p{N}_]+/gu) ?? []).join('_').toUpperCase();
  return [...new Set([spell(key.replace(/([a-z\d])([A-Z])/g, '$1_$2')), spell(key.replaceAll('-', '')), key])];
}

/** A flat source. `valuesOf` gives each value of one variable, and `fold` what its spellings have in common. */
export function variableSource(
  name: string,
  variables: Iterable<string>,
  valuesOf: (variable: string) => readonly Written[],
  fold = (variable: string) => variable,
): Source {
  // .NET nests with two underscores, and Spring closes an index with one.
  const common = (variable: string) =>
    fold(variable)
      .replace(/_+/g, '_')
      .replace(/(?<=_\d+)_$/, '');
  const spellings = new Map<string, string[]>();
  const numbers = new Map<string, string[]>();
  const add = (table: Map<string, string[]>, key: string, item: string) =>
    table.get(key)?.push(item) ?? table.set(key, [item]);
  for (const variable of variables) {
    // No key is this long, and each number in a name costs its length.
    if (variable.length > 1000) continue;
    const spelt = common(variable);
    add(spellings, spelt, variable);
    for (const { 1: digits, index } of spelt.matchAll(/[_.](\d+)(?=[_.]|$)/g))
      add(numbers, spelt.slice(0, index), digits!);
  }
  const under = (table: Map<string, string[]>, key: string) =>
    variableNames(key).flatMap((variable) => table.get(common(variable)) ?? []);
  return {
    name,
    isFlat: true,
    find(key) {
      const own = variableNames(key);
      return [...new Set([...own, ...under(spellings, key)])].flatMap((variable) =>
        valuesOf(variable).map((written) => ({ ...written, respelt: !own.includes(variable) })),
      );
    },
    numbersAfter: (key) => [...new Set(under(numbers, key))],
  };
}

export function environmentSource(env: Readonly<Record<string, unknown>>): Source {
  return variableSource('the environment', Object.keys(env), (at) => {
    const value = Object.hasOwn(env, at) ? env[at] : undefined;
    if (value === undefined) return [];
    const cause =
      'holds a reference to another variable that was never filled in; ' +
      'write the value out, or in Kubernetes write $(NAME) and define that variable earlier';
    return [
      typeof value === 'string' && isUnfilled(value, env) ? { kind: 'doubt', cause, at } : { ...fromValue(value), at },
    ];
  });
}

/** The environment has no quotes with which to keep a reference, so one that may belong to a script or a template stays. */
function isUnfilled(text: string, env: object): boolean {
  if (/^\$[{(][A-Z][A-Z\d_]+[})]$/.test(text)) return true;
  if (!/^[a-z][a-z\d+:]*:\/\//.test(text)) return false;
  const references = [...text.matchAll(/\$([{(]?)([A-Z][A-Z\d_]{2,})(\)?)/g)];
  return references.some(([, open, name, close]) => (open === '(' && close) || Object.hasOwn(env, name!));
}

/** The most that is read of any file, which is also the most that a Kubernetes ConfigMap or Secret holds. */
export const maxBytes = 1024 * 1024;

/** The content of the file that a variable such as `DB_PASSWORD_FILE` names. A cause leaves out the path as well. */
export function readNamedFile(variable: Written): Written {
  if (variable.kind !== 'text') return variable;
  const { at, text: path } = variable;
  const refuse = (why: string): Written => ({ kind: 'doubt', at, cause: `names a file that ${why}` });
  // Not an import, so that this module bundles for a browser.
  const fs = globalThis.process?.getBuiltinModule?.('node:fs');
  if (!fs) return refuse('only Node can read; give the value itself');
  try {
    const stats = fs.statSync(path);
    if (!stats.isFile() || stats.size > maxBytes) return refuse('is not a plain file of at most 1 MiB');
    const text = new TextDecoder('utf-8', { fatal: true }).decode(fs.readFileSync(path));
    return { kind: 'text', at, text: text.replace(/\r?\n$/, '') };
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (code.includes('ENCODING')) return refuse('is not UTF-8 text; save it as that');
    return refuse(`cannot be read (${code}); check its path, and that it is mounted`);
  }
}

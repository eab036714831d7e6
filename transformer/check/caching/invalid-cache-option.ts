import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { nearest } from '../../diagnostics/nearest.js';
import { report } from '../../diagnostics/report.js';
import type { CacheAnnotation, OptionValue } from '../../model/caching/index.js';
import type { Model } from '../../model/program.js';
import type { Json } from '../../model/types.js';
import { writtenAnnotations } from './annotations.js';

const common = ['key', 'condition', 'tags', 'cacheManager', 'keyGenerator'];
const reading = [...common, 'unless', 'ttl', 'staleWhileRevalidate', 'staleIfError', 'sync', 'loadTimeout'];
const allowed: Readonly<Record<CacheAnnotation['kind'], readonly string[]>> = {
  Cacheable: [...reading, 'each'],
  CachePut: [...common, 'unless', 'ttl', 'keyFromResult'],
  CacheEvict: [...common, 'allEntries', 'beforeInvocation', 'keyFromResult', 'each'],
  CacheConfig: reading,
};

/** Pairs of which the first makes the second idle. */
const rivals = [
  ['allEntries', 'key'],
  ['allEntries', 'keyGenerator'],
  ['allEntries', 'tags'],
  ['allEntries', 'keyFromResult'],
  ['allEntries', 'each'],
  ['beforeInvocation', 'keyFromResult'],
  ['keyFromResult', 'each'],
  ['keyFromResult', 'key'],
  ['keyFromResult', 'keyGenerator'],
  ['key', 'keyGenerator'],
] as const;

type Fault = { problem: string; help: string };

/** What the options' types would catch, had a type checker seen them: a doc tag and a bundler's build have none. */
export function invalidCacheOption(model: Model): Diagnostic[] {
  return writtenAnnotations(model).flatMap((annotation) =>
    Object.entries(annotation.options).flatMap(([name, option]) => {
      const fault = unknown(annotation, name) ?? mistyped(annotation, name, option) ?? overruled(annotation, name);
      return fault ? [report('invalid-cache-option', option.span, fault)] : [];
    }),
  );
}

function unknown({ kind }: CacheAnnotation, name: string): Fault | undefined {
  if (allowed[kind].includes(name)) return undefined;
  const problem = `@${kind} has no option '${name}'`;
  if (/^(?:value|names?|cacheNames?)$/.test(name)) {
    return { problem, help: `name the caches in the first argument, as in @${kind}('users', { ... })` };
  }
  if (name === 'max') return { problem, help: "a size belongs to the cache: set max in the manager's options" };
  if (/^(?:maxSize|sizeOf|results|enabled)$/.test(name))
    return { problem, help: `set ${name} in the manager's options` };
  const owner = Object.entries(allowed).find(([, names]) => names.includes(name))?.[0];
  if (owner) return { problem, help: `'${name}' is an option of @${owner}; remove it here` };
  const [meant] = nearest(name, allowed[kind]);
  return { problem, help: meant ? `did you mean '${meant}'?` : `its options are ${allowed[kind].join(', ')}` };
}

function mistyped({ kind }: CacheAnnotation, name: string, option: OptionValue): Fault | undefined {
  const expect = (fits: boolean, what: string, example: string) =>
    fits ? undefined : { problem: `${name} must be ${what}`, help: `write it as in { ${name}: ${example} }` };
  if (name === 'each') {
    const isSwitch = option.kind === 'static' && typeof option.value === 'boolean';
    if (kind === 'CacheEvict') return expect(isSwitch, 'true or false on an eviction', 'true');
    return expect(isSwitch || option.kind === 'runtime', 'a function, or true for a Map', '(user) => user.id');
  }
  if (option.kind !== 'static') return undefined;
  const { value } = option;
  switch (name) {
    case 'key':
      return expect(false, 'a function', '(user) => user.id');
    case 'keyFromResult':
      return expect(false, 'a function', '(result) => result.id');
    case 'condition':
      return expect(false, 'a function', '(id) => id > 0');
    case 'unless':
      return expect(false, 'a function', '(result) => result === undefined');
    case 'sync':
    case 'allEntries':
    case 'beforeInvocation':
      return expect(typeof value === 'boolean', 'true or false', 'true');
    case 'tags':
      return expect(isTexts(value), 'a string, a list of strings or a function', "['users']");
    case 'cacheManager':
    case 'keyGenerator':
      return expect(typeof value === 'string', "a bean's name", "'name'");
    default:
      return undefined;
  }
}

function isTexts(value: Json): boolean {
  return Array.isArray(value) ? value.every((item) => typeof item === 'string') : typeof value === 'string';
}

function overruled({ kind, options }: CacheAnnotation, name: string): Fault | undefined {
  const isSet = (option: string) => {
    const value = allowed[kind].includes(option) ? options[option] : undefined;
    const isSwitch = option === 'allEntries' || option === 'beforeInvocation';
    return isSwitch ? value?.kind === 'static' && value.value === true : value !== undefined;
  };
  const winner = rivals.find(([first, second]) => second === name && isSet(first))?.[0];
  return winner && { problem: `${name} has no effect beside ${winner}`, help: 'keep one of the two' };
}

import { batchOf, entrySignature, signalPositions } from '../../model/caching/entries.js';
import type { OptionValue } from '../../model/caching/index.js';
import type { AdvisedMethod, CacheOperation } from '../../plan/plan.js';
import { indent } from '../text.js';
import type { CacheCall, CacheCallSite } from './call-site.js';
import { reaches, type CachingSurvey } from './survey.js';
import { valueType } from './value-type.js';

export { surveyCaching, type CachingSurvey } from './survey.js';

/** The options that each annotation takes at run time. `@CacheConfig` may have given it others. */
const OPTIONS = {
  Cacheable: [
    'key',
    'condition',
    'unless',
    'ttl',
    'staleWhileRevalidate',
    'staleIfError',
    'tags',
    'sync',
    'loadTimeout',
    'each',
  ],
  CachePut: ['key', 'keyFromResult', 'condition', 'unless', 'ttl', 'tags'],
  CacheEvict: ['key', 'keyFromResult', 'condition', 'allEntries', 'tags', 'beforeInvocation', 'each'],
} as const;

/** One cached method while its code is written. */
interface CachedSubject {
  readonly advised: AdvisedMethod;
  readonly site: CacheCallSite;
  readonly survey: CachingSurvey | undefined;
  /** The local that holds its `CachedMethod`. */
  readonly method: string;
  /** An array of the arguments. */
  readonly args: string;
  /** A function that runs the body. It takes the arguments anew where the cache may change them. */
  readonly invoker: string;
  /** The positions of the `AbortSignal` parameters. */
  readonly signals: readonly number[];
  /** The other parameters, which make the key. */
  readonly named: readonly string[];
}

/**
 * The code for the cache annotations of one method. Without a `survey` of its plan, only the method's own class is
 * taken into account.
 */
export function emitCacheCall(advised: AdvisedMethod, site: CacheCallSite, survey?: CachingSurvey): CacheCall {
  const method = site.local(advised.method.name.replace(/[^\w$]/g, '').replace(/^(?=\d)/, '_') + 'Caching');
  const list = site.parameters.join(', ');
  const signals = advised.signature ? signalPositions(advised.signature) : [];
  const named = site.parameters.filter((_, position) => !signals.includes(position));
  const isBatch = advised.operations.some(isBatchRead);
  const invoker = `(${isBatch || signals.length > 0 ? list : ''}) => ${site.invoke}`;
  const subject = { advised, site, survey, method, args: `[${list}]`, invoker, signals, named };
  const operations = advised.operations.map((operation) => describe(subject, operation));
  const given = [facts(subject), `[${operations.join(', ')}]`, site.run];
  const declaration = `const ${method} = new ${site.runtime('CachedMethod')}(${given.join(', ')});`;

  const whole = (entry: string): string[] => [answer(subject, `${method}.${entry}(this, ${subject.args}, ${invoker})`)];
  const [only, ...others] = advised.operations;
  const plain = only?.kind === 'Cacheable' ? plainRead : plainChange;
  const { setup, body } =
    only && others.length === 0 && isPlain(only) ? plain(subject, only) : { setup: [], body: whole('call') };
  // A batch on a copy is not cached either, but its results still follow the order asked.
  const onlyReads = !isBatch && advised.operations.every(({ kind }) => kind === 'Cacheable');
  return {
    setup: [declaration, ...setup],
    body: rejecting(subject, body),
    onCopy: onlyReads ? [`return ${site.invoke};`] : rejecting(subject, whole('callOnCopy')),
  };
}

function isBatchRead(operation: CacheOperation): boolean {
  return operation.kind === 'Cacheable' && batchOf(operation) !== undefined;
}

/** The common cases are written out, so that a hit costs no more than one written by hand, and a change little more. */
function isPlain(operation: CacheOperation): boolean {
  const { kind, names, keyGenerator, options } = operation;
  if (names.length !== 1 || keyGenerator !== undefined) return false;
  if (kind === 'Cacheable') return !isBatchRead(operation);
  if (kind === 'CachePut') return !options.keyFromResult && options.tags?.kind !== 'runtime';
  return OPTIONS.CacheEvict.every((name) => name === 'key' || name === 'condition' || !options[name]);
}

type Statements = Omit<CacheCall, 'onCopy'>;

/** Asks the condition and makes the key. `cache` and `key` are the locals that then hold these. */
function keyed(subject: CachedSubject, { options }: CacheOperation): Statements & { cache: string; key: string } {
  const { site, method, named } = subject;
  const cache = site.local('cache');
  const key = site.local('key');
  const setup = [`const ${cache} = ${method}.cache;`];
  const body: string[] = [];
  // An option that is computed at run time may turn out to be `undefined`.
  const callOption = (name: string, value: OptionValue, absent: string): string => {
    const local = site.local(`${name}Of`);
    setup.push(`const ${local} = ${site.option(name, value)} ?? (${absent});`);
    return `${local}.call(${['this', ...site.parameters].join(', ')})`;
  };

  if (options.condition)
    body.push(`if (!${callOption('condition', options.condition, '() => true')}) return ${site.invoke};`);
  const listKey = (list: string): string => `${site.runtime('argumentsKey')}(${list})`;
  const isPair = !options.key && named.length === 2 && !named[1]!.startsWith('...');
  const byArguments = (): string =>
    named.length === 0 ? 'undefined' : isUnary(subject) ? named[0]! : listKey(`[${named.join(', ')}]`);
  let keyValue: string;
  if (options.key) {
    const value = callOption('key', options.key, `(${site.parameters.join(', ')}) => ${byArguments()}`);
    keyValue = givesList(options.key) ? `${site.runtime('tupleKey')}(${value})` : value;
  } else {
    keyValue = isPair ? named.join(', ') : byArguments();
  }
  body.push(`const ${key} = ${cache}.keys.${isPair ? 'ofPair' : 'of'}(${keyValue}, ${JSON.stringify(site.label)});`);
  return { setup, body, cache, key };
}

function plainChange(subject: CachedSubject, operation: CacheOperation): Statements {
  const { site, method, args } = subject;
  const { setup, body, key } = keyed(subject, operation);
  const head = operation.kind === 'CachePut' ? `putAfter(this, ${args}, ` : 'evictAfter(';
  return { setup, body: [...body, answer(subject, `${method}.${head}${key}, ${method}.transaction, ${site.invoke})`)] };
}

function plainRead(subject: CachedSubject, operation: CacheOperation): Statements {
  const { advised, site, method, args } = subject;
  const { options } = operation;
  const { setup, body: head, cache, key } = keyed(subject, operation);
  const entry = site.local('entry');
  const body = [...head, `const ${entry} = ${cache}.hit(${key});`];
  const timing = timingOf(advised);
  const plain = `${entry}.value`;
  const promised = `${site.runtime('resolved')}(${plain})`;
  const hit = timing === 'sync' ? plain : timing === 'async' ? promised : `${entry}.promised ? ${promised} : ${plain}`;
  body.push(`if (${entry} !== undefined) return ${hit};`);

  if (timing !== 'sync' || options.staleWhileRevalidate || options.staleIfError) {
    return { setup, body: [...body, answer(subject, `${method}.miss(this, ${args}, ${key}, ${subject.invoker})`)] };
  }
  const load = site.local('load');
  const seesCall = [options.unless, options.tags, options.ttl].some((option) => option?.kind === 'runtime');
  body.push(
    `const ${load} = ${method}.${seesCall ? `begin(this, ${args}, ${key})` : `beginPlain(${key})`};`,
    `if (${load}.hit) return ${load}.hit.value;`,
    `try { return ${site.runtime('keepLoaded')}(${load}, ${site.invoke}); } finally { ${site.runtime('endLoad')}(${load}); }`,
  );
  return { setup, body };
}

/** Returns what the runtime gives, which for an async method may be a value that was at hand. */
function answer({ advised, site }: CachedSubject, result: string): string {
  return `return ${timingOf(advised) === 'async' ? `${site.runtime('resolved')}(${result})` : result};`;
}

/** An async method never throws, so neither may its key or its condition. */
function rejecting({ advised, site }: CachedSubject, body: readonly string[]): readonly string[] {
  if (timingOf(advised) !== 'async') return body;
  const error = site.local('error');
  return ['try {', ...indent(body), `} catch (${error}) {`, `  return ${site.runtime('rejected')}(${error});`, '}'];
}

function facts(subject: CachedSubject): string {
  const { advised, site, survey, signals } = subject;
  const timing = timingOf(advised);
  const reentrant = survey
    ? survey.isReentrant(advised)
    : reaches(advised, [advised.method.name], advised.owner.methods);
  return object({
    label: JSON.stringify(site.label),
    name: JSON.stringify(advised.method.name),
    timing: JSON.stringify(timing),
    signals: signals.length > 0 && JSON.stringify(signals),
    unary: isUnary(subject) && 'true',
    reentrant: timing !== 'sync' && reentrant && 'true',
    nests: survey?.nests(advised) && 'true',
  });
}

function describe({ advised, site, survey }: CachedSubject, operation: CacheOperation): string {
  const { kind, names, options, manager, keyGenerator } = operation;
  const given = OPTIONS[kind].map((name) => [name, options[name] && site.option(name, options[name])]);
  const key = (kind !== 'Cacheable' && options.keyFromResult) || options.key;
  const writers = kind === 'CacheEvict' ? undefined : survey ? survey.writersOf(operation) : [];
  const value = advised.signature && entrySignature(operation, advised.signature).value;
  const batch = batchOf(operation);
  const absent = batch === 'list' ? (['undefined', 'null'] as const) : batch === 'map' ? (['undefined'] as const) : [];
  return object({
    kind: JSON.stringify(kind),
    manager: manager !== undefined && site.bean(manager),
    names: JSON.stringify([...new Set(names)]),
    keyGenerator: keyGenerator !== undefined && site.bean(keyGenerator),
    ...Object.fromEntries(given),
    keyIsList: key && givesList(key) && 'true',
    type: writers && value && JSON.stringify(valueType(value, writers, absent)),
  });
}

function timingOf({ signature, method }: AdvisedMethod): 'sync' | 'async' | 'either' | 'unknown' {
  if (method.timing === 'async') return 'async';
  const timing = signature?.timing ?? method.timing;
  return timing === 'either' && signature?.value.nodes[0]?.kind === 'unknown' ? 'unknown' : timing;
}

function isUnary({ named }: CachedSubject): boolean {
  return named.length === 1 && !named[0]!.startsWith('...');
}

/** Whether a key function names a call by its several arguments, of which the last may be `undefined`. */
function givesList(key: OptionValue): boolean {
  const result = key.kind === 'runtime' ? key.returns?.nodes[0] : undefined;
  return result?.kind === 'tuple' && result.members.length > 1;
}

function object(fields: Readonly<Record<string, string | false | undefined>>): string {
  return `{ ${Object.entries(fields)
    .flatMap(([name, value]) => (value ? `${name}: ${value}` : []))
    .join(', ')} }`;
}

import type { OptionValue } from '../model/caching.js';
import type { AdvisedMethod, CacheOperation } from '../plan/plan.js';
import type { CacheCall, CacheCallSite } from './cache-call-site.js';
import { reachesItself, type CachingSurvey } from './cache-survey.js';
import { valueType } from './cache-value-type.js';

export { surveyCaching, type CachingSurvey } from './cache-survey.js';

/** The options that each annotation takes at run time. `@CacheConfig` may have given it others. */
const OPTIONS = {
  Cacheable: ['key', 'condition', 'unless', 'ttl', 'staleWhileRevalidate', 'staleIfError', 'tags', 'sync'],
  CachePut: ['key', 'keyFromResult', 'condition', 'unless', 'ttl', 'tags'],
  CacheEvict: ['key', 'condition', 'allEntries', 'tags', 'beforeInvocation'],
} as const;

/** One cached method while its code is written. */
interface Subject {
  readonly advised: AdvisedMethod;
  readonly site: CacheCallSite;
  readonly survey: CachingSurvey | undefined;
  /** The local that holds its `CachedMethod`. */
  readonly method: string;
  /** An array of the arguments. */
  readonly args: string;
}

/**
 * The code for the cache annotations of one method. Without a `survey` of its plan, only the method's own class is
 * taken into account.
 */
export function emitCacheCall(advised: AdvisedMethod, site: CacheCallSite, survey?: CachingSurvey): CacheCall {
  const method = site.local(advised.method.name.replace(/[^\w$]/g, '').replace(/^(?=\d)/, '_') + 'Caching');
  const subject = { advised, site, survey, method, args: `[${site.parameters.join(', ')}]` };
  const operations = advised.operations.map((operation) => describe(subject, operation));
  const declaration = `const ${method} = new ${site.runtime('CachedMethod')}(${facts(subject)}, [${operations.join(', ')}]);`;

  const [only, ...others] = advised.operations;
  const { setup, body } =
    only && others.length === 0 && isPlainRead(only)
      ? plainRead(subject, only)
      : { setup: [], body: [`return ${method}.call(this, ${subject.args}, () => ${site.invoke});`] };
  return {
    setup: [declaration, ...setup],
    body: timingOf(advised) === 'async' ? rejecting(site, body) : body,
    onCopy: [`return ${site.invoke};`],
  };
}

/** The common case gets its look-up written out, so that a hit costs no more than one written by hand. */
function isPlainRead(operation: CacheOperation): boolean {
  return operation.kind === 'Cacheable' && operation.names.length === 1 && operation.keyGenerator === undefined;
}

function plainRead(subject: Subject, { options }: CacheOperation): Omit<CacheCall, 'onCopy'> {
  const { advised, site, method, args } = subject;
  const cache = site.local('cache');
  const key = site.local('key');
  const entry = site.local('entry');
  const setup = [`const ${cache} = ${method}.cache;`];
  const body: string[] = [];
  // An option that is computed at run time may turn out to be `undefined`.
  const callOption = (name: string, value: OptionValue, absent: string): string => {
    const local = site.local(`${name}Of`);
    setup.push(`const ${local} = ${site.option(name, value)} ?? (${absent});`);
    return `${local}.call(${['this', ...site.parameters].join(', ')})`;
  };
  const timing = timingOf(advised);

  if (options.condition)
    body.push(`if (!${callOption('condition', options.condition, '() => true')}) return ${site.invoke};`);
  const listKey = (list: string): string => `${site.runtime('argumentsKey')}(${list})`;
  const isPair = !options.key && site.parameters.length === 2 && !site.parameters[1]!.startsWith('...');
  let keyValue: string;
  if (isPair) {
    keyValue = site.parameters.join(', ');
  } else if (options.key) {
    const value = callOption('key', options.key, isUnary(site) ? '(arg) => arg' : `(...args) => ${listKey('args')}`);
    keyValue = givesList(options.key) ? `${site.runtime('tupleKey')}(${value})` : value;
  } else {
    keyValue = site.parameters.length === 0 ? 'undefined' : isUnary(site) ? site.parameters[0]! : listKey(args);
  }
  body.push(
    `const ${key} = ${cache}.keys.${isPair ? 'ofPair' : 'of'}(${keyValue}, ${JSON.stringify(site.label)});`,
    `const ${entry} = ${cache}.hit(${key});`,
  );

  const plain = `${entry}.value`;
  const promised = `${site.runtime('resolved')}(${plain})`;
  const hit = timing === 'sync' ? plain : timing === 'async' ? promised : `${entry}.promised ? ${promised} : ${plain}`;
  body.push(`if (${entry} !== undefined) return ${hit};`);

  if (timing !== 'sync' || options.staleWhileRevalidate || options.staleIfError) {
    return { setup, body: [...body, `return ${method}.miss(this, ${args}, ${key}, () => ${site.invoke});`] };
  }
  const load = site.local('load');
  body.push(
    `const ${load} = ${method}.begin(this, ${args}, ${key});`,
    `if (${load}.hit) return ${load}.hit.value;`,
    `try { return ${load}.keep(${site.invoke}); } finally { ${load}.end(); }`,
  );
  return { setup, body };
}

/** An async method never throws, so neither may its key or its condition. */
function rejecting(site: CacheCallSite, body: readonly string[]): string[] {
  const error = site.local('error');
  const promised = (line: string): string =>
    line.replace(/^return (.*);$/s, (_, result: string) => `return ${site.runtime('resolved')}(${result});`);
  return [
    'try {',
    ...body.map((line) => `  ${promised(line)}`),
    `} catch (${error}) {`,
    `  return ${site.runtime('rejected')}(${error});`,
    '}',
  ];
}

function facts({ advised, site, survey }: Subject): string {
  const timing = timingOf(advised);
  const reentrant = survey ? survey.isReentrant(advised) : reachesItself(advised, advised.owner.methods);
  return object({
    label: JSON.stringify(site.label),
    name: JSON.stringify(advised.method.name),
    timing: JSON.stringify(timing),
    unary: isUnary(site) && 'true',
    reentrant: timing !== 'sync' && reentrant && 'true',
  });
}

function describe({ advised, site, survey }: Subject, operation: CacheOperation): string {
  const { kind, names, options, manager, keyGenerator } = operation;
  const given = OPTIONS[kind].map((name) => [name, options[name] && site.option(name, options[name])]);
  const key = (kind === 'CachePut' && options.keyFromResult) || options.key;
  const writers = kind === 'CacheEvict' ? undefined : survey ? survey.writersOf(operation) : [];
  return object({
    kind: JSON.stringify(kind),
    manager: manager !== undefined && site.bean(manager),
    names: JSON.stringify([...new Set(names)]),
    keyGenerator: keyGenerator !== undefined && site.bean(keyGenerator),
    ...Object.fromEntries(given),
    keyIsList: key && givesList(key) && 'true',
    type: writers && advised.signature && JSON.stringify(valueType(advised.signature.value, writers)),
  });
}

function timingOf({ signature, method }: AdvisedMethod): 'sync' | 'async' | 'either' | 'unknown' {
  if (method.timing === 'async') return 'async';
  const timing = signature?.timing ?? method.timing;
  return timing === 'either' && signature?.value.nodes[0]?.kind === 'unknown' ? 'unknown' : timing;
}

function isUnary({ parameters }: CacheCallSite): boolean {
  return parameters.length === 1 && !parameters[0]!.startsWith('...');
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

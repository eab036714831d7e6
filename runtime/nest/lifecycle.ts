import type { Exported } from './offer.js';

const HOOKS = [
  'onModuleInit',
  'onApplicationBootstrap',
  'onModuleDestroy',
  'beforeApplicationShutdown',
  'onApplicationShutdown',
];

/** The beans that Nest has been given, each with its methods that run only once. */
const given = new WeakMap<object, Set<string>>();

/**
 * Nest calls a bean's lifecycle methods once for each provider that gives the bean, and the context may call one too.
 * Where that would make two calls, all after the first only give its result.
 */
export function callOnce<T>(bean: T, { called = [], closing = [], scope }: Exported): T {
  if (scope === 'request' || Object(bean) !== bean) return bean;
  const object = bean as Record<string, unknown>;
  const names = given.has(object) ? HOOKS : [...called, ...closing];
  const limited = given.get(object) ?? given.set(object, new Set()).get(object)!;
  for (const name of names) {
    const method = object[name];
    if (typeof method !== 'function' || limited.has(name)) continue;
    limited.add(name);
    let result: [unknown?] | undefined = called.includes(name) ? [] : undefined;
    const value = (...args: unknown[]) => (result ??= [method.apply(object, args)])[0];
    Reflect.defineProperty(object, name, { value, configurable: true, writable: true });
  }
  return bean;
}

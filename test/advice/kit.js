// The files that every generated program has: other libraries' decorators, for both modes, and the driver.

export const kit = `
export const trace: string[] = [];
export const say = (...parts: unknown[]) => void trace.push(parts.map((part) => JSON.stringify(part)).join(' '));
/** The functions that other code has got hold of. */
export const captured: Function[] = [];
export const references: Function[] = [];
export const marks = new WeakSet<object>();
export class Refused extends Error {}

const onMethod = (name: string, change: (body: any) => Function | void) => (target: any, context: any, descriptor?: any): any => {
  const body = descriptor ? descriptor.value : target;
  say('apply', name, descriptor ? context : context.name, body.name, body.length);
  const changed = change(body);
  if (changed && descriptor) descriptor.value = changed;
  else return changed;
};
const traced = (name: string, body: Function) =>
  function wrapper(this: unknown, ...args: unknown[]) {
    // A wrapper inside the advice sees the defaults that the advisors were shown.
    say(name, args[0] === 'x' || args[0] === 'xyz' ? undefined : args[0]);
    return body.apply(this, args);
  };

export const Wrap = onMethod('Wrap', (body) => traced('Wrap', body));
export const Defer = onMethod('Defer', (body) => async function deferred(this: unknown, ...args: unknown[]) {
  await new Promise((resolve) => setImmediate(resolve));
  return body.apply(this, args);
});
export const Mark = onMethod('Mark', (body) => void (marks.add(body), (body.marked = true)));
export const Metadata = onMethod('Metadata', (body) => Reflect.defineMetadata('event', 'changed', body));
export const Route = onMethod('Route', (body) => void captured.push(body));
export const WrapAndRoute = onMethod('WrapAndRoute', (body) => captured[captured.push(traced('Routed', body)) - 1]);
export function Bind(_target: any, context: any, descriptor?: any): any {
  if (!descriptor) return void context.addInitializer(function (this: any) { this[context.name] = this[context.name].bind(this); });
  const set = function (this: object, value: unknown) { Object.defineProperty(this, context, { value, configurable: true, writable: true }); };
  return { configurable: true, set, get(this: any) { set.call(this, descriptor.value.bind(this)); return this[context]; } };
}

const methodsOf = (prototype: object) =>
  Object.getOwnPropertyNames(prototype).filter((name) => name !== 'constructor' && !name.startsWith('prewire:') && Object.getOwnPropertyDescriptor(prototype, name)!.value);
export const Observe = (Class: any, _context?: any): any => say('class', Class.name, methodsOf(Class.prototype));
export const Extend = (Class: any, _context?: any): any => class Extended extends Class { extra = true; };
export const Intercept = (Class: any, _context?: any): any => new Proxy(Class, { construct: (Real, args) => new Real(...args) });
export const ReplaceBare = (Class: any, _context?: any): any => function Replaced(...args: unknown[]) { return new Class(...args); };
export const Replace = (Class: any, _context?: any): any => Object.assign(ReplaceBare(Class), { prototype: Class.prototype });
export function WrapAll({ prototype }: any, _context?: any): any {
  for (const name of methodsOf(prototype)) prototype[name] = traced('All ' + name, prototype[name]);
}

export const handler = <A extends unknown[], R>(body: (...args: A) => R) => (...args: A) => body(...args);
export const opaque = <T>(make: () => T): T => [make][0]!();
export const copyMethods = (to: any, from: any) => {
  for (const name of Object.getOwnPropertyNames(from.prototype))
    if (name !== 'constructor') Object.defineProperty(to.prototype, name, Object.getOwnPropertyDescriptor(from.prototype, name)!);
};
export function bindAll(object: any) {
  const { prototype } = object.constructor;
  for (const name of methodsOf(prototype)) object[name] = prototype[name].bind(object);
}
export function mount(object: any, name: string) {
  if (object[name]) references.push(object[name].bind(object));
}
export class Query<T> implements PromiseLike<T> {
  constructor(readonly run: () => T) {}
  then<A = T, B = never>(ok?: ((value: T) => A | PromiseLike<A>) | null, no?: ((error: any) => B | PromiseLike<B>) | null): PromiseLike<A | B> {
    return Promise.resolve().then(this.run).then(ok, no);
  }
}
`;

/** An advisor that refuses, or only proceeds with, each call of the specimens' method. */
export const advisor = (refuses) => `
import { defineAdvice, type MethodCall } from 'prewire';
import { Refused } from './kit.js';
export const Guarded = defineAdvice<{ level: number }>();
export const counts = { advised: 0 };
export function advise(call: MethodCall): unknown {
  if (!call.method.includes('purge')) return call.proceed();
  counts.advised++;
  ${refuses ? 'throw new Refused();' : 'return call.proceed();'}
}
`;

/** Calls each specimen's method in every way, and prints a line of what was seen. */
export const main = (files, isAdvised) => `
import 'reflect-metadata';
import { captured, marks, references, Refused, say, trace } from './kit.js';
${isAdvised ? "import { counts } from './advisor.js';" : 'const counts = { advised: 0 };'}

function waysOf(bean: any, name: string): Record<string, () => unknown> {
  const copy = () => Object.assign(Object.create(Object.getPrototypeOf(bean)), bean);
  return {
    ...Object.fromEntries(['viaThis', 'viaAlias', 'viaCall', 'viaBind', 'viaCallback'].map((way) => [way, () => bean[way]()])),
    ...Object.fromEntries(captured.map((body, index) => ['captured ' + index, () => body.call(bean, 'c')])),
    ...Object.fromEntries(references.map((body, index) => ['reference ' + index, () => body.call(bean, 'r')])),
    ...(name[0] !== '#' && {
      direct: () => bean[name]('a'),
      'without arguments': () => bean[name](),
      'with more arguments': () => bean[name]('a', 'b', 'c'),
      applied: () => Reflect.apply(bean[name], bean, ['a', undefined]),
      detached: () => (0, bean[name])('a'),
      borrowed: () => bean[name].call({ tag: 'stranger' }, 'a'),
      copied: () => copy()[name]('a'),
      inherited: () => Object.create(bean)[name]('a'),
      proxied: () => new Proxy(bean, {})[name]('a'),
    }),
  };
}

for (const [file, load] of [${files.map((file) => `['${file}', () => import('./${file}.js')]`).join(', ')}] as const) {
  trace.length = captured.length = references.length = 0;
  const ways: Record<string, unknown> = {};
  let failure;
  try {
    const module = await load();
    await module.withBean(async (bean: any) => {
      const method = bean[module.name] ?? {};
      say('exports', Object.keys(module), 'object', bean.constructor.name, Object.keys(bean));
      say('method', method.name, method.length, method.constructor.name, marks.has(method), method.marked, Reflect.getMetadata('event', method));
      say('types', Reflect.getMetadata('design:paramtypes', bean, module.name)?.map((type: any) => type?.name));
      for (const [way, call] of Object.entries(waysOf(bean, module.name))) {
        const [start, advised] = [trace.length, counts.advised];
        let outcome;
        try {
          const result: any = call();
          outcome = [result?.constructor.name, await result];
        } catch (error) {
          outcome = error instanceof Refused ? 'refused' : (error as Error).name;
        }
        ways[way] = { outcome, said: trace.splice(start), advised: counts.advised - advised };
      }
    });
  } catch (error) {
    failure = (error as Error).message;
  }
  console.log(JSON.stringify({ file, failure, said: trace, ways }));
}
`;

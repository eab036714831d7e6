import { compileFunction } from 'node:vm';
import * as runtime from 'prewire/generated/cache';
import { emitCacheCall } from '../../dist/transformer/emit/caching/call.js';

const annotation =
  (kind) =>
  (names, options = {}) => ({ kind, names: [names].flat(), options });

const optionOf = (held) => (held === true ? { kind: 'static', value: true, held } : { kind: 'runtime', held });
const shapeOf = (...nodes) => ({ text: '', nodes });

export const cacheable = annotation('Cacheable');
export const put = annotation('CachePut');
export const evict = annotation('CacheEvict');

/**
 * Wraps a function in the code that the compiler emits for some annotations, without the cost of a compilation.
 * An `async` function makes an async method; `value` is the nodes of its result's shape, and `signals` lists the
 * positions of its `AbortSignal` parameters.
 */
export function cached(manager, annotations, body, settings = {}) {
  const isAsync = body.constructor.name === 'AsyncFunction';
  const { timing = isAsync ? 'async' : 'sync', value = [{ kind: 'string' }], name = 'find', callsItself } = settings;
  const parameters = settings.parameters ?? Array.from({ length: body.length }, (_, i) => `p${i}`);
  const values = [];
  const hold = (held) => `values[${values.push(held) - 1}]`;
  const operations = [annotations].flat().map(({ kind, names, options }) => ({
    kind,
    names,
    manager: 0,
    options: Object.fromEntries(Object.entries(options).map(([option, held]) => [option, optionOf(held)])),
  }));
  const uses = callsItself ? [{ kind: 'member', receiver: 'this', name, how: 'call' }] : [];
  const method = { name, timing, uses };
  const types = parameters.map((_, position) =>
    shapeOf(
      settings.signals?.includes(position) ? { kind: 'builtin', name: 'AbortSignal', args: [] } : { kind: 'unknown' },
    ),
  );
  const signature = { parameters: types, value: shapeOf(...value), timing };
  let locals = 0;
  const code = emitCacheCall(
    { owner: { methods: [method] }, method, operations, signature },
    {
      label: `Service.${name}`,
      parameters,
      invoke: `body.call(${['this', ...parameters].join(', ')})`,
      run: 'undefined',
      runtime: (exported) => `runtime.${exported}`,
      local: (hint) => `${hint}${locals++}`,
      bean: () => 'manager',
      option: (_, option) => hold(option.held),
    },
  );
  const text = `${code.setup.join('\n')}\nreturn function (${parameters}) {\n${code.body.join('\n')}\n};`;
  return compileFunction(text, ['runtime', 'manager', 'values', 'body'])(runtime, manager, values, body);
}

/** A promise with its `resolve` and `reject`. */
export function gate() {
  const handles = {};
  return Object.assign(new Promise((resolve, reject) => Object.assign(handles, { resolve, reject })), handles);
}

/** Lets everything run that waits for nothing but promises. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Runs a test with a clock that it moves itself. */
export async function withClock(test) {
  const { now } = Date;
  let time = now();
  Date.now = () => time;
  try {
    return await test((milliseconds) => (time += milliseconds));
  } finally {
    Date.now = now;
  }
}

/** What a promise rejects with. */
export const rejection = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, but got ${String(value)}`)),
    (error) => error,
  );

/** Runs a test with a clock and timers that it moves itself. The move ends once all that it set off has settled. */
export async function withTimers(test) {
  const real = { setTimeout, clearTimeout };
  const timers = new Set();
  globalThis.setTimeout = (run, delay = 0) => {
    const timer = { run, due: Date.now() + delay, unref: () => timer };
    return (timers.add(timer), timer);
  };
  globalThis.clearTimeout = (timer) => timers.delete(timer);
  const pass = async (tick, milliseconds) => {
    const until = Date.now() + milliseconds;
    for (await settle(); ; await settle()) {
      const next = [...timers].filter(({ due }) => due <= until).sort((a, b) => a.due - b.due)[0];
      tick((next?.due ?? until) - Date.now());
      if (!next) return;
      timers.delete(next);
      next.run();
      await settle();
    }
  };
  try {
    return await withClock((tick) => test((milliseconds) => pass(tick, milliseconds)));
  } finally {
    Object.assign(globalThis, real);
  }
}

/** Collects the messages that a manager reports. */
export function reporting(options = {}) {
  const reports = [];
  return { reports, options: { ...options, onError: (error) => reports.push(error.message) } };
}

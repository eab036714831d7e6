import { entry } from '../diagnostic.js';

/** PW3xx: processors that would miss a bean. */
export const order = {
  'early-bean': entry<{ bean: string; processor: string; loss: string; help: readonly string[] }>({
    code: 301,
    severity: 'error',
    explanation:
      'A processor needs a bean, so the bean is created before another processor that it requires has started. ' +
      'Its caching, advice or processing would silently not happen. The notes give the shortest chain from the ' +
      'bean to the processor. Break the chain with `Lazy<T>`, or change the order of the processors.',
    message: ({ bean, processor, loss }) => `'${bean}' is created before ${processor} starts, so ${loss}`,
    help: ({ help }) => help,
  }),
  'missing-processor': entry<{ bean: string; loss: string; lack: string; help: string }>({
    code: 302,
    severity: 'error',
    explanation:
      'A bean requires a processor that the context lacks: it has cached methods and there is no `@EnableCaching()`, ' +
      'it has an advice with no advisor, or its `@RequiresProcessor` names no processor bean.',
    message: ({ bean, loss, lack }) => `in '${bean}', ${loss}: ${lack}`,
    help: ({ help }) => [help],
  }),
  'skipped-processor': entry<{ bean: string; processors: readonly string[] }>({
    code: 303,
    severity: 'warning',
    explanation:
      'A bean is created before a processor that takes every bean (`T = object`). Not reported for processors, ' +
      'configuration classes and `@Infrastructure()` beans. Or an object in `beans` has the type that a processor takes.',
    message: ({ bean, processors }) =>
      `'${bean}' is created before ${processors.map((name) => `'${name}'`).join(' and ')} can process it`,
    help: ({ bean }) => [
      `mark ${bean} @Infrastructure() if it needs no processing`,
      'or inject it as Lazy<T>, and call get() after the start',
    ],
  }),
};

import type { CacheAnnotation, CacheSignature } from '../../model/caching/index.js';
import type { Method } from '../../model/declarations.js';
import type { Model } from '../../model/program.js';
import { place, type Usage } from './usages.js';

/** Every cache annotation as it was written, before `@CacheConfig` is merged in. A library's passed its own build. */
export function writtenAnnotations(model: Model): CacheAnnotation[] {
  return [...model.declarations.values()]
    .filter(({ origin }) => origin !== 'library')
    .flatMap(({ caching, methods }) => [...caching, ...methods.flatMap((method) => method.caching)]);
}

/** The annotations that a plan leaves out, with their class's defaults: those of another profile, or of a replaced bean. */
export function annotationsElsewhere(
  model: Model,
  usages: readonly Usage[],
): { annotation: CacheAnnotation; method: Method; signature?: CacheSignature }[] {
  const planned = new Set(usages.map(({ operation }) => place(operation.span)));
  return [...model.declarations.values()].flatMap(({ caching, methods, signatures = [] }) => {
    const config = caching.find(({ kind }) => kind === 'CacheConfig');
    return methods.flatMap((method) =>
      [...method.caching, ...caching].flatMap((written) => {
        if (written.kind === 'CacheConfig' || planned.has(place(written.span))) return [];
        const names = written.names.length > 0 ? written.names : (config?.names ?? []);
        const annotation = { ...written, names, options: { ...config?.options, ...written.options } };
        return { annotation, method, signature: signatures.find((each) => each.method === method.name)?.signature };
      }),
    );
  });
}

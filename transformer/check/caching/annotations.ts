import type { CacheAnnotation } from '../../model/caching.js';
import type { Model } from '../../model/program.js';

/** Every cache annotation as it was written, before `@CacheConfig` is merged in. A library's passed its own build. */
export function writtenAnnotations(model: Model): CacheAnnotation[] {
  return [...model.declarations.values()]
    .filter(({ origin }) => origin !== 'library')
    .flatMap(({ caching, methods }) => [...caching, ...methods.flatMap((method) => method.caching)]);
}

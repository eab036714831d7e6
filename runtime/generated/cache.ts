// What generated code imports for caching. Applications use `prewire` instead.
export { rejected, resolved } from '../cache/awaitable.js';
export { CachedMethod } from '../cache/methods/cached-method.js';
export { endLoad, keepLoaded } from '../cache/methods/inline-load.js';
export { argumentsKey, tupleKey } from '../cache/keys/keys.js';
export { memoryCaches } from '../cache/memory/memory-caches.js';

interface MetadataApi {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata(key: unknown, target: object): unknown;
  defineMetadata(key: unknown, value: unknown, target: object): void;
}

/** Gives a wrapper what can be seen of the function that it stands for: its name, length, properties and metadata. */
export function resemble<T extends object>(wrapper: T, original: object): T {
  for (const key of Reflect.ownKeys(original)) {
    if (key !== 'prototype' && key !== 'arguments' && key !== 'caller')
      Reflect.defineProperty(wrapper, key, Object.getOwnPropertyDescriptor(original, key)!);
  }
  // There only if the application has loaded it.
  const api = Reflect as unknown as MetadataApi;
  for (const key of api.getOwnMetadataKeys?.(original) ?? [])
    api.defineMetadata(key, api.getOwnMetadata(key, original), wrapper);
  // Some libraries tell an async function by its constructor.
  return Object.setPrototypeOf(wrapper, Object.getPrototypeOf(original));
}

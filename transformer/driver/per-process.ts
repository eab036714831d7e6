/** For a tool that calls an adapter file by file, and hands it nothing on which a project could be kept between calls. */
export function perProcess<Value>(key: string, make: () => Value): Value {
  const holder = globalThis as Record<symbol, Value | undefined>;
  return (holder[Symbol.for(`prewire ${import.meta.url} ${key}`)] ??= make());
}

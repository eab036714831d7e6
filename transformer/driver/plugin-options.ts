/** What each of Prewire's bundler plugins takes. */
export interface PluginOptions {
  /** The project's `tsconfig.json`, or its folder. Default: the nearest one at or above the entry. */
  readonly tsconfig?: string;
}

/** Refuses what a configuration file, which nothing type-checks, may have got wrong. */
export function checkOptions(options: PluginOptions): void {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError("Prewire's plugin takes an object: prewire({ tsconfig: './tsconfig.json' })");
  }
  for (const [name, value] of Object.entries(options)) {
    if (name !== 'tsconfig')
      throw new TypeError(`Prewire's plugin has no option '${name}'; its only one is 'tsconfig'`);
    if (value !== undefined && typeof value !== 'string') {
      throw new TypeError("The option 'tsconfig' of Prewire's plugin is the path of a tsconfig.json");
    }
  }
}

/** What `require()` gives: the plugin itself, which is also its own `default`, so that both spellings work. */
export function forRequire<Plugin extends object>(plugin: Plugin): Plugin & { default: Plugin } {
  return Object.assign(plugin, { default: plugin });
}

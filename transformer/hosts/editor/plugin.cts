import type TypeScript from 'typescript';

/**
 * The language service plugin: `{ "name": "prewire/editor" }` in `compilerOptions.plugins`.
 *
 * tsserver loads a plugin with `require()` and wants a bare function, hence this CommonJS file. It ignores `exports`,
 * and finds the file through `typesVersions` in package.json.
 */
function plugin(modules: { readonly typescript: object }): { create(info: object): object } {
  return {
    create(info) {
      const { withPrewire } = require('./service.js') as typeof import('./service.js');
      return withPrewire(modules.typescript as typeof TypeScript, info as TypeScript.server.PluginCreateInfo);
    },
  };
}

export = plugin;

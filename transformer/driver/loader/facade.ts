/**
 * An ES module that stands for a CommonJS one. Node would look for the exported names in the file on disk, which is
 * TypeScript; they are taken instead from the list that esbuild appends to its output for that very purpose.
 */
export function importFacade(file: string, commonJs: string): string {
  const list = /^0 && \(module\.exports = \{([^]*?)\}\);$/m.exec(commonJs)?.[1] ?? '';
  const lines = [
    "import { createRequire } from 'node:module';",
    `const all = createRequire(import.meta.url)(${JSON.stringify(file)});`,
    "export default all?.__esModule && 'default' in all ? all.default : all;",
  ];
  list.split(',\n').forEach((item, index) => {
    const from = /^\s*\.\.\.require\((.*)\)/.exec(item)?.[1];
    const name = /^\s*"?([^\s":]+)/.exec(item)?.[1];
    if (from) lines.push(`export * from ${from};`);
    else if (name) lines.push(`const v${index} = all["${name}"]; export { v${index} as "${name}" };`);
  });
  return lines.join('\n');
}

/**
 * An ES module that starts a CommonJS entry. Given that entry's code, Node's module hooks would run it with a `require`
 * of their own, which has no `cache`, and on Node 22 cannot load an ES module.
 */
export function entryFacade(file: string): string {
  const internals = new URL('../node-internals.js', import.meta.url).href;
  return `import { requireAsMain } from ${JSON.stringify(internals)};\nrequireAsMain(${JSON.stringify(file)});`;
}

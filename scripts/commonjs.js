// Writes a CommonJS twin of the runtime, for Jest, which on most versions of Node cannot `require` an ES module. Node and
// bundlers are led to the ES modules for `require` too, so that a program has one copy.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { readJson, root } from './checkout.js';

const folder = path.join(root, 'dist/runtime');
const modules = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.js'));

/** They have no CommonJS of their own, so their code goes into the file that imports them. */
const inlined = ['devalue'];

const twins = {
  name: 'twins',
  setup({ onResolve }) {
    onResolve({ filter: /^/ }, ({ path: name, importer, kind }) => {
      if (kind === 'entry-point' || inlined.includes(name) || !importer.startsWith(folder)) return undefined;
      return { path: name.replace(/^(\..*)\.js$/, '$1.cjs'), external: true };
    });
  },
};

const { metafile } = await build({
  metafile: true,
  absWorkingDir: root,
  entryPoints: modules.map((file) => path.join(folder, file)),
  outdir: folder,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  format: 'cjs',
  platform: 'node',
  supported: { 'dynamic-import': false },
  ignoreAnnotations: true,
  tsconfigRaw: { compilerOptions: { alwaysStrict: true } },
  logLevel: 'warning',
  plugins: [twins],
});

for (const [output, { inputs }] of Object.entries(metafile.outputs)) {
  for (const name of inlined.filter((each) => Object.keys(inputs).some((input) => input.includes(`/${each}/`)))) {
    const licence = fs.readFileSync(path.join(root, 'node_modules', name, 'LICENSE'), 'utf8');
    fs.appendFileSync(path.join(root, output), `/*! Includes ${name}.\n\n${licence}*/\n`);
  }
}

// The types are those of the ES modules, so that a program has one declaration of each. Under `"module": "Node16"`,
// TypeScript objects to the line below and still follows it.
for (const { require: target } of Object.values(readJson(path.join(root, 'package.json')).exports)) {
  const pattern =
    target && new RegExp(`^${target.replace('./dist/runtime/', '').replace('*', '[^/]+').replace('.cjs', '.js')}$`);
  for (const file of modules.filter((each) => pattern?.test(each.replaceAll(path.sep, '/')))) {
    const text = `// @ts-ignore\nexport * from './${path.basename(file)}';\n`;
    fs.writeFileSync(path.join(folder, file.replace(/\.js$/, '.d.cts')), text);
  }
}

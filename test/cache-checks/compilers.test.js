import path from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { chooseEngine } from '../../dist/transformer/driver/compilers/choose.js';
import { readProgram } from '../../dist/transformer/read/program.js';
import { root, temporaryFolder, writeFiles } from '../support/files.js';

const folder = temporaryFolder();
writeFiles(folder, {
  'tsconfig.json': {
    compilerOptions: { strict: true, target: 'ES2022', module: 'NodeNext', lib: ['ES2022'], types: [] },
  },
  'helpers.ts': `
    export const state = { count: 0, names: [] as string[] };
    export default function first<T>([head]: T[], fallback?: T) { return head ?? fallback; }
    export const { count } = state;
    export namespace Inner { export class Deep { static make = () => new Deep(); } }`,
  'main.ts': `
    import first, { state as shared } from './helpers.js';
    import * as helpers from './helpers.js';
    const noted = (_: unknown) => (..._args: unknown[]) => {};
    class Base { constructor(protected readonly name: string) {} greet() { return this.name; } }
    export class Sample extends Base {
      accessor page = 1;
      #items = new Map<string, number[]>();
      constructor(readonly other: Base, ...rest: string[]) { super(first(rest) ?? ''); }
      @noted({ key(this: Sample) { return this.page; } })
      async *run({ a, b: [c = this.page], ...others }: { a: string; b: number[] }, d = typeof this.other) {
        for (const [key, list] of this.#items) if (key in others) yield list.length--;
        for (let i = 0; i < c; ++i) shared.names.push(\`\${a}\${d}\`);
        switch (super.greet()) { case this.other?.greet(): throw new Error(String.raw\`\${a}\`); default: delete (others as any)[a]; }
        try { await helpers.default([this]); } catch ({ message }: any) { helpers.state.count += message.length; }
        ({ page: this.page } = { ...this, [a]: void 0 });
      }
    }`,
});

function flowsWith(typescript) {
  const engine = chooseEngine(folder, { installed: path.join(root, 'node_modules', typescript) }).open();
  try {
    const { fileNames, options } = engine.parseConfig(path.join(folder, 'tsconfig.json'));
    return JSON.parse(
      JSON.stringify(readProgram(engine.load(fileNames, options).compiler, { projectFolder: folder }).model.flows),
    );
  } finally {
    engine.close();
  }
}

test('TypeScript 5.9, 6 and 7 give the same flows', () => {
  const flows = flowsWith('typescript');
  const { changedGlobals, classes } = flows.find(({ file }) => file.endsWith('main.ts'));
  assert.equal(
    changedGlobals.map(({ id }) => path.basename(id)),
    ['helpers.ts#state'],
  );
  assert.equal(classes.at(-1).changes, [{ name: 'page', by: 'run', assigns: true }]);
  assert.equal(flowsWith('typescript5'), flows);
  assert.equal(flowsWith('typescript7'), flows);
});

test.run();

import { entry } from '../diagnostic.js';

/** PW700-719: opening a project. */
export const projects = {
  'missing-tsconfig': entry({
    code: 700,
    severity: 'error',
    explanation:
      'Prewire takes the files and the compiler options from a `tsconfig.json`: the one that you name, or else the nearest one. That file, or one in its `references`, does not exist. `prewire init` writes one.',
    message: ({ path, searched }: { path: string; searched?: boolean }) =>
      searched ? `there is no tsconfig.json in ${path} or above it` : `${path} does not exist`,
    help: ({ searched }) =>
      searched
        ? ["run 'npx prewire init' to write one", "or name one, with -p or the plugin's 'tsconfig' option"]
        : ['correct the path, which must name a tsconfig.json or its folder'],
  }),
  'broken-tsconfig': entry({
    code: 701,
    severity: 'error',
    explanation:
      'A `tsconfig.json`, or a file that it extends, is not a JSON object. Comments and trailing commas are allowed. Faults in single options are reported with the code that TypeScript gives them.',
    message: ({ problem }: { problem: string }) => `this file is not valid JSON: ${problem}`,
    help: () => ['correct the JSON here or just before; names and strings need double quotes'],
  }),
  'missing-entry': entry({
    code: 702,
    severity: 'error',
    explanation: 'The file that was named as an entry does not exist, or is not TypeScript source.',
    message: ({ file, exists }: { file: string; exists: boolean }) =>
      exists ? `the entry ${file} is not a TypeScript source file` : `there is no entry file ${file}`,
    help: () => ['name the .ts, .mts, .cts or .tsx file that starts the application'],
  }),
  'empty-project': entry({
    code: 703,
    severity: 'error',
    explanation: 'The `include` and `files` of the `tsconfig.json` match no file, so there is nothing to check.',
    message: (_: object) => 'this tsconfig.json includes no TypeScript file',
    help: () => ['list the folder with your source in "include"', "or run 'npx prewire init' to write an application"],
  }),
  'two-spellings': entry({
    code: 705,
    severity: 'warning',
    explanation:
      'The program reaches one file by two paths, such as a link and its target. To TypeScript these are two modules, each with classes of its own, but Node and bundlers load the file once, so only the wiring and the advice of one of them can be in it.',
    message: ({ other }: { other: string }) => `this file is also in the program as ${other}`,
    help: () => ['import it by one path, and list only that one in the "include" of tsconfig.json'],
  }),
  'compiler-fallback': entry({
    code: 704,
    severity: 'warning',
    explanation:
      "The project has TypeScript 7 or later, but Prewire read it with its own TypeScript 6: it does not know that version's API, the API failed, or the `tsconfig.json` has an option that TypeScript 7 has removed. The result is the same, and the build is slower. Set the environment variable `PREWIRE_TYPESCRIPT=6` to choose TypeScript 6 without a warning.",
    message: (facts: { version: string; cause: 'version' | 'tsconfig' | 'failure'; reason: string }) =>
      `using TypeScript 6, which is slower, because ${
        {
          version: `Prewire does not know the API of TypeScript ${facts.version}`,
          tsconfig: `TypeScript ${facts.version} refuses the tsconfig.json: ${facts.reason}`,
          failure: `the API of TypeScript ${facts.version} failed: ${facts.reason}`,
        }[facts.cause]
      }`,
    help: ({ cause }) => [
      {
        version: 'update Prewire, or install typescript@7.1',
        tsconfig: 'change or remove that option',
        failure: 'install the typescript package again',
      }[cause],
      'or set PREWIRE_TYPESCRIPT=6 to choose TypeScript 6 without this warning',
    ],
  }),
};

import { entry } from '../diagnostic.js';

/** PW720 and up: what goes wrong around the compiler, in a command or a bundler. */
export const hosts = {
  'not-bundled': entry({
    code: 720,
    severity: 'error',
    explanation:
      'The program passed its checks, but esbuild could not turn it into JavaScript. Most often an import has ' +
      'declarations and no code behind them, because its package is not installed or not built.',
    message: ({ reason }: { reason: string; unresolved: boolean }) => reason,
    help: ({ unresolved }) => [
      unresolved
        ? 'install or build what is imported here, or leave it out of the bundle with --external <package>'
        : 'change the code at this place: it must compile on its own, as under "isolatedModules"',
    ],
  }),
  'not-written': entry({
    code: 721,
    severity: 'error',
    explanation: 'A command could not write one of its files. What was there before is left as it was.',
    message: ({ file, reason }: { file: string; reason: string }) => `cannot write ${file}: ${reason}`,
    help: () => ['choose another place, or make this one writable'],
  }),
  'not-set-up': entry({
    code: 722,
    severity: 'error',
    explanation:
      '`prewire init` found a `tsconfig.json` or a `nest-cli.json` that it cannot safely add to, and has changed nothing.',
    message: ({ file, reason }: { file: string; reason: string; help?: string }) =>
      `cannot add to this ${file}: ${reason}`,
    help: ({ help }) => [help ?? 'correct it, and run "prewire init" again'],
  }),
  'read-before-load': entry<{ name: string; file: string }>({
    code: 723,
    severity: 'warning',
    explanation:
      "A bean's file reads a variable as it loads, from a file that waits for the context with a top-level `await`. " +
      'Neither file can finish before the other, so the variable has no value yet.',
    message: ({ name, file }) =>
      `${name} is read before it has a value: ${file} waits for a context that needs this file`,
    help: ({ name, file }) => [
      `move ${name} out of ${file}, into a file of its own`,
      'or read it inside a constructor or a method',
    ],
  }),
  'other-runtime': entry<{ what: string; runtime: 'Bun' | 'Deno' }>({
    code: 725,
    severity: 'error',
    explanation:
      '`prewire run` and `prewire/register` work through the module hooks of Node. Bun has `prewire/bun` in their place, ' +
      'and Deno runs what `prewire build` writes.',
    message: ({ what, runtime }) => `${what} needs Node, and this is ${runtime}`,
    help: ({ runtime }) => [
      runtime === 'Bun'
        ? 'put preload = ["prewire/bun"] in bunfig.toml, and start the program with "bun <entry.ts>"'
        : 'build it with "prewire build <entry.ts> --outfile dist/main.mjs", and start that with "deno run"',
    ],
  }),
  'not-emitted': entry<{ file: string; name: string }>({
    code: 726,
    severity: 'error',
    explanation:
      'A package, most often one of the same workspace, ships TypeScript source that Prewire must compile. A build that ' +
      'writes one file for each source file leaves packages out, so its output could not start.',
    message: ({ file, name }) => `${name} is in ${file}, a package's source, which this build does not write`,
    help: () => [
      'give the package a tsconfig.json with "composite": true, list it in "references", and point its "exports" at its output',
      'or make one bundle, which can hold its source: prewire build <entry.ts> --outfile <file>',
    ],
  }),
  'loaded-in-every-profile': entry<{ name: string; obstacle: 'await' | 'bundle' }>({
    code: 724,
    severity: 'warning',
    explanation:
      'A file that only some profiles need runs code as it loads, and cannot be left until its profile is chosen: ' +
      'it would wait for a top-level `await` that waits for the context, or the bundle runs all its modules at once.',
    message: ({ name, obstacle }) =>
      `the file of ${name} is loaded in every profile, because ` +
      (obstacle === 'await'
        ? 'it is tied to a file with a top-level await'
        : 'this bundle runs all its modules at once'),
    help: ({ obstacle }) => [
      "move the file's top-level code into a constructor or a @Bean method",
      obstacle === 'await'
        ? 'or do without the top-level await, as in: async function main() { ... } void main();'
        : 'or let it run files on demand: Rollup needs output.dir and version 4.53, and esbuild must not use splitting',
    ],
  }),
};

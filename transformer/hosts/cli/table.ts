import type { Command, Flag } from './command.js';
import { hostNames } from './init/hosts.js';

export const commonFlags: Readonly<Record<string, Flag>> = {
  project: { short: 'p', value: 'path', summary: 'The tsconfig.json, or its folder (default: the nearest one)' },
  help: { short: 'h', summary: 'Show this help' },
};

const planFlags: Readonly<Record<string, Flag>> = {
  context: { value: 'class', summary: 'Only the plans of this configuration class' },
  profile: { value: 'name', summary: 'Only the plans of this profile' },
};

/** Every command, in the order of the help. */
export const commands: Readonly<Record<string, Command>> = {
  run: {
    summary: 'Check the project and run a program',
    operand: '<entry.ts>',
    takesRest: true,
    flags: { watch: { short: 'w', summary: 'After each change, close the program and start it again' } },
    load: () => import('./commands/run.js'),
  },
  check: {
    summary: 'Report type errors and wiring errors',
    flags: { watch: { short: 'w', summary: 'Check again after each change' } },
    load: () => import('./commands/check.js'),
  },
  build: {
    summary: 'Bundle a program into one file; with no entry, emit the project as tsc does',
    operand: '[entry.ts]',
    flags: {
      outfile: { short: 'o', value: 'file', summary: 'Where to write the bundle' },
      format: { value: 'format', choices: ['esm', 'cjs'], summary: 'Default: what Node takes the output file for' },
      minify: { summary: 'Shorten names and drop white space' },
      external: { value: 'package', multiple: true, summary: 'Leave a package out of the bundle; may be repeated' },
    },
    load: () => import('./commands/build.js'),
  },
  plan: {
    summary: 'List the beans of each context, in the order of the start',
    flags: { json: { summary: 'Print the plans and diagnostics as JSON' }, ...planFlags },
    load: () => import('./commands/plan.js'),
  },
  why: {
    summary: 'Explain a bean: who needs it, when it is created, what processes and proxies it',
    operand: '<bean>',
    flags: planFlags,
    load: () => import('./commands/why.js'),
  },
  graph: {
    summary: 'Draw the start-up order and the dependencies, as one HTML page or as a diagram',
    flags: {
      format: {
        value: 'format',
        choices: ['html', 'mermaid', 'dot'],
        summary: "Default: by the file's extension, or html",
      },
      outfile: { short: 'o', value: 'file', summary: 'Default: prewire-graph.html; for a diagram, standard output' },
      ...planFlags,
    },
    load: () => import('./commands/graph.js'),
  },
  runtime: {
    summary: 'Write the package without its compiler, to stand in for it in production',
    operand: '<folder>',
    flags: {},
    load: () => import('./commands/runtime.js'),
  },
  init: {
    summary: 'Set a project up, and write a small application if it has none',
    flags: { host: { value: 'tool', choices: hostNames, summary: 'What builds it (default: cli)' } },
    load: () => import('./commands/init.js'),
  },
};

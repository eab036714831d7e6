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
    explanation: '`prewire init` found a `tsconfig.json` that it cannot safely add to, and has changed nothing.',
    message: ({ reason }: { reason: string }) => `cannot add to this tsconfig.json: ${reason}`,
    help: () => ['correct it, and run "prewire init" again'],
  }),
};

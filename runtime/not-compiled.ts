/** What every decorator, and `createContext`, does when the compiler has not replaced it. */
export function notCompiled(what: string): never {
  throw new Error(`${what} ran without being compiled by Prewire. ${nextStep()}, as docs/toolchains.md shows.`);
}

declare const __webpack_require__: unknown;

/** The step for the tool that the code finds itself in, as far as that shows. */
function nextStep(): string {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  const { env = {}, versions, execArgv = [] } = process ?? {};
  if (env['JEST_WORKER_ID'])
    return "For Jest, set preset: 'prewire', or put 'prewire/jest' in place of ts-jest in its transform";
  if (env['VITEST']) return "For Vitest, add the plugin 'prewire/vite' to its configuration";
  if (env['NEXT_RUNTIME'] ?? env['TURBOPACK']) return "For Next.js, add 'prewire/loader' to turbopack.rules";
  if (versions?.['bun']) return 'For Bun, put preload = ["prewire/bun"] in bunfig.toml, or that plugin in Bun.build';
  if (versions?.['deno']) return 'For Deno, run the output of "prewire build <entry.ts> --outfile <file>"';
  if (typeof __webpack_require__ === 'function')
    return "For webpack, add the plugin 'prewire/webpack', and for Rspack 'prewire/loader'";
  if (/\b(?:tsx|ts-node)\b/.test(execArgv.join()) || Symbol.for('ts-node.register.instance') in (process ?? {})) {
    return 'In place of tsx or ts-node, use "node --import prewire/register"';
  }
  if (process?.getBuiltinModule?.('fs').existsSync('nest-cli.json')) {
    return 'For Nest\'s CLI, run "prewire init --host nest", and keep to its tsc builder';
  }
  return 'Start the program with "prewire run <entry.ts>", or add Prewire to your build with "prewire init"';
}

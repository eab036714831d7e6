/** What every decorator, and `createContext`, does when the compiler has not replaced it. */
export function notCompiled(what: string): never {
  throw new Error(
    `${what} ran without being compiled by Prewire. Start the program with "prewire run <entry.ts>", or add Prewire ` +
      'to your build: "prewire init" sets it up, and docs/toolchains.md has the lines for each tool.',
  );
}

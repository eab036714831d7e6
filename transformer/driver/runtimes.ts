/** The name of the runtime, where it only stands in for Node. */
export function otherRuntime(): 'Bun' | 'Deno' | undefined {
  return process.versions['bun'] ? 'Bun' : process.versions['deno'] ? 'Deno' : undefined;
}

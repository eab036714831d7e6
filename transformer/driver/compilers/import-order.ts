import type TypeScript from 'typescript';

/**
 * The roots and the source files that they import, each after its imports. TypeScript 6 follows imports by recursion,
 * and overflows the stack on a chain of a thousand files unless it meets them in this order.
 */
export function importsFirst(
  ts: typeof TypeScript,
  roots: readonly string[],
  options: TypeScript.CompilerOptions,
  host: TypeScript.CompilerHost,
): string[] {
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, options);
  const importsOf = (file: string) =>
    ts.preProcessFile(host.readFile(file) ?? '').importedFiles.flatMap(({ fileName }) => {
      const found = ts.resolveModuleName(fileName, file, options, host, cache).resolvedModule;
      return found && !found.isExternalLibraryImport && /\.[cm]?tsx?$/.test(found.extension)
        ? [found.resolvedFileName]
        : [];
    });

  const ordered: string[] = [];
  const seen = new Set<string>();
  const path: { readonly file?: string; readonly pending: string[] }[] = [{ pending: roots.toReversed() }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.pending.pop();
    if (next === undefined) {
      path.pop();
      if (top.file) ordered.push(top.file);
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ file: next, pending: importsOf(next) });
    }
  }
  return ordered;
}

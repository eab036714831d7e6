import { quote } from './text.js';

/** The names and imports that generated code adds to one file. */
export interface FileScope {
  /** A name that appears nowhere in the file, and so neither hides anything nor is hidden. */
  local(hint: string): string;
  /** The local name of a module's export. */
  imported(specifier: string, name: string, hint?: string): string;
  /** The local name of an export of `prewire/generated/<module>`. */
  runtime(module: string, name: string): string;
  /** An expression for a top-level name of the file, from a place where a local one hides it. */
  topLevel(name: string): string;
  /** What must stand at the top of the file, and the imports of the program's own classes, which come after the source's. */
  importLines(): { readonly runtime: string[]; readonly classes: string[] };
}

const RUNTIME = 'prewire/generated/';

const RESERVED = `arguments as async await break case catch class const continue debugger declare default delete do else
  enum eval export exports extends false finally for from function globalThis if implements import in instanceof
  interface let module new null of package private protected public require return static super switch this throw true
  try type typeof undefined var void while with yield Array Date Infinity Map NaN Object Promise Reflect Symbol
  WeakMap WeakSet`.split(/\s+/);

export function createFileScope(text: string): FileScope {
  let taken: Set<string> | undefined;
  const counts = new Map<string, number>();
  const imports = new Map<string, Map<string, string>>();

  const accessors = new Map<string, string>();

  function local(hint: string): string {
    // Most files only lose their decorators, and need no survey of their names.
    taken ??= new Set([...RESERVED, ...(text.match(/[\w$]+/g) ?? [])]);
    const base = hint.replace(/[^\w$]/g, '').replace(/^(?=\d)/, '_') || 'bean';
    let count = counts.get(base) ?? 0;
    while (taken.has(count ? `${base}$${count}` : base)) count++;
    counts.set(base, count + 1);
    const name = count ? `${base}$${count}` : base;
    taken.add(name);
    return name;
  }

  function imported(specifier: string, name: string, hint = name): string {
    const names = imports.get(specifier) ?? new Map<string, string>();
    imports.set(specifier, names);
    if (!names.has(name)) names.set(name, local(hint));
    return names.get(name)!;
  }

  function importLine(specifier: string): string {
    const exported = (name: string) => (/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? name : quote(name));
    const list = [...imports.get(specifier)!].map(([name, alias]) =>
      name === alias ? name : `${exported(name)} as ${alias}`,
    );
    return `import { ${list.join(', ')} } from ${quote(specifier)};`;
  }

  return {
    local,
    imported,
    runtime: (module, name) => imported(RUNTIME + module, name),
    topLevel(name) {
      if (!accessors.has(name)) accessors.set(name, local(`${name}$class`));
      return `(${accessors.get(name)}())`;
    },
    importLines() {
      const isRuntime = (specifier: string) => specifier.startsWith(RUNTIME);
      const specifiers = [...imports.keys()];
      const functions = [...accessors].map(([name, accessor]) => `function ${accessor}() { return ${name}; }`);
      return {
        runtime: [...specifiers.filter(isRuntime).map(importLine), ...functions],
        classes: specifiers.filter((specifier) => !isRuntime(specifier)).map(importLine),
      };
    },
  };
}

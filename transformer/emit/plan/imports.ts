import type { Declaration } from '../../model/declarations.js';
import type { Plan } from '../../plan/plan.js';
import { loaderOf, locate, unwrapDefault } from '../classes/names.js';
import type { Emission } from '../emission.js';
import type { FileScope } from '../file-scope.js';
import { access, declared, quote } from '../text.js';

/** How a plan names classes. */
export interface PlanImports {
  /** Statements that load classes. They come first, and are complete once the plan has named its last class. */
  readonly loads: readonly string[];
  classOf(declaration: Declaration): string;
}

export function createPlanImports(emission: Emission, file: FileScope, plan: Plan): PlanImports {
  const loading = emission.loading.of(plan.call);
  const loads: string[] = [];
  const names = new Map<string, string>();
  const groups = new Map<string, { readonly at: number; readonly items: Set<string> }>();

  function named(key: string, make: () => string): string {
    if (!names.has(key)) names.set(key, make());
    return names.get(key)!;
  }

  /** Adds an item to the one statement that loads all the items of its key. */
  function load(key: string, item: string, statement: (list: string) => string): void {
    if (!groups.has(key)) groups.set(key, { at: loads.length, items: new Set() });
    const { at, items } = groups.get(key)!;
    loads[at] = statement([...items.add(item)].join(', '));
  }

  function deferred(specifier: string, exported: string, hint: string): string {
    const name = named(`${specifier}\0${exported}`, () => file.local(hint));
    // The comment keeps webpack from writing a chunk; it still runs the module only here.
    const module = `await import(/* webpackMode: "eager" */ ${quote(specifier)})`;
    load(
      specifier,
      exported === name ? name : `${declared(exported)}: ${name}`,
      (list) => `const { ${list} } = ${module};`,
    );
    return name;
  }

  function classOf({ id, name, visibleIn, origin, span }: Declaration): string {
    const { mention, from } = plan.reached.get(id)!;
    if (from?.owner.origin === 'library') {
      const { via, owner, index } = from;
      const loader = `${classOf(via)}[${quote(loaderOf(owner))}]`;
      const classes = named(`classes ${owner.id}`, () => file.local(`${owner.name}Classes`));
      load(owner.id, String(index), (wanted) => `const ${classes} = await ${loader}([${wanted}]);`);
      return `${classes}[${index}]`;
    }
    const { specifier, path } = locate(emission, plan.call.span.file, mention)!;
    const [first, ...rest] = path as [string, ...string[]];
    if (!specifier) {
      const isHidden = !visibleIn && plan.call.locals?.includes(first);
      return [isHidden ? file.topLevel(first) : first, ...rest].join('.');
    }
    const isSource = origin === 'source';
    // A package has been loaded with the file that names its class.
    const defers = (isSource || !loading.loaded.has(mention.span.file)) && loading.defers(span.file);
    const local = (defers ? deferred : file.imported)(specifier, first, rest.length > 0 ? first : name);
    if (first !== 'default' || rest.length > 0) return local + rest.map(access).join('');
    return named(id, () => {
      const Class = file.local(name);
      loads.push(`const ${Class} = ${unwrapDefault(local)};`);
      return Class;
    });
  }

  return { loads, classOf };
}

import type { Source, Written } from './source.js';

/** All that a source has under one path, however that is spelt and wherever its dots fall. */
interface Branch {
  readonly values: { readonly path: string; readonly written: Written }[];
  readonly children: Map<string, Branch>;
  isOpen?: boolean;
}

/** What all spellings of a key have in common. */
export function relaxed(key: string): string {
  return dotted(key)
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

function dotted(key: string): string {
  return key.replace(/\[(\d+)]/g, '.$1');
}

/** A source in which `db.port` is nested, dotted, or any mix of the two. */
export function treeSource(name: string, root: Written): Source {
  const top: Branch = { values: [{ path: '', written: root }], children: new Map() };
  return {
    name,
    find(key) {
      const found: Written[] = [];
      const steps = dotted(key).split('.');
      let branch: Branch | undefined = top;
      for (const [depth, step] of steps.entries()) {
        for (const { written } of branch.values) found.push(...doubtsAbove(written, steps.slice(depth).join('.')));
        branch = open(branch).get(relaxed(step));
        if (!branch) return found;
      }
      const own = `.${dotted(key)}`;
      return found.concat(branch.values.map(({ path, written }) => ({ ...written, respelt: path !== own })));
    },
    numbersAfter(key) {
      let branch: Branch | undefined = top;
      for (const step of relaxed(key).split('.')) branch &&= open(branch).get(step);
      return branch ? [...open(branch).keys()].filter((step) => /^\d+$/.test(step)) : [];
    },
  };
}

/** A branch's children. Each group is gone through once, however many aliases lead to it. */
function open(branch: Branch): ReadonlyMap<string, Branch> {
  if (branch.isOpen) return branch.children;
  branch.isOpen = true;
  const seen = new Set<unknown>();
  for (const { path, written } of branch.values) {
    if (written.kind !== 'group' && written.kind !== 'list') continue;
    const content = written.kind === 'group' ? written.entries : written.items;
    if (seen.has(content)) continue;
    seen.add(content);
    for (const [name, child] of written.kind === 'group' ? written.entries() : Object.entries(written.items())) {
      let below = branch;
      for (const step of relaxed(name).split('.')) {
        if (!below.children.has(step)) below.children.set(step, { values: [], children: new Map() });
        below = below.children.get(step)!;
      }
      below.values.push({ path: `${path}.${dotted(name)}`, written: child });
    }
  }
  return branch.children;
}

/** What is wrong with a value that stands where a group with the key `rest` should. */
function doubtsAbove(value: Written, rest: string): Written[] {
  if (value.kind === 'doubt') return [value];
  // YAML reads an indented `port:5432` as the text of its parent.
  const name = value.kind === 'text' && /^[\w.-]+(?=:(?!\/\/)|\s*=)/.exec(value.text)?.[0];
  if (!name || relaxed(name) !== relaxed(rest)) return [];
  return [{ kind: 'doubt', cause: 'needs a colon and a plain space after its name', at: value.at }];
}

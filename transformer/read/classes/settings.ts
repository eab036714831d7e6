import { convert } from '../../../runtime/settings/convert.js';
import { report } from '../../diagnostics/report.js';
import type { Setting, SettingField, SettingType } from '../../model/settings.js';
import type { Site } from '../../model/sites.js';
import { printType } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { refuse } from '../annotations/decorators.js';
import { readLayer } from '../caching/shape-layer.js';
import type { Compiler, Type } from '../compiler.js';
import type { Reader } from '../reader.js';
import { presentTypes } from '../typing/types.js';

/** The part of a type that no setting can fill. `path` is empty, or leads from the site's key to a field. */
interface Unusable {
  readonly path: string;
  readonly type: Type;
  readonly reason?: string;
}

/** Where a type stands in the site's type. */
interface Nesting {
  readonly path: string;
  /** The groups around it. */
  readonly groups: readonly Type[];
  readonly isItem?: boolean;
  /** A generic type can make a new type at each level, and one that is used twice doubles at each. */
  readonly budget: { fields: number };
}

const maxDepth = 12;
const maxFields = 2000;

export function readSetting(
  reader: Reader,
  written: string,
  type: Type,
  ref: TypeRef,
  span: Site['span'],
): Setting | undefined {
  const colon = written.indexOf(':');
  const key = colon < 0 ? written : written.slice(0, colon);
  if (/[$#]\{/.test(key)) {
    const plain = /^\$\{([^{}]+)}$/.exec(written)?.[1];
    reader.diagnostics.push(report('placeholder-key', span, { written, plain }));
  }
  const read = settingType(reader.compiler, type, { path: '', groups: [], budget: { fields: maxFields } });
  if ('path' in read) {
    const printed = read.path ? presentTypes(reader.compiler, read.type).map(reader.compiler.print).join(' | ') : '';
    const facts = { key: key + read.path, type: printed || printType(ref), reason: read.reason };
    reader.diagnostics.push(report('unusable-setting', span, facts));
    return undefined;
  }
  if (colon < 0) return { key, type: read };
  const fallback = written.slice(colon + 1);
  if ((read.kind === 'list' ? read.element : read).kind === 'group') {
    return refuse(reader, `The setting '${key}'`, span, 'a key without a default, since text cannot stand for a group');
  }
  if (fallback.trim() && 'cause' in convert({ kind: 'text', text: fallback }, read)) {
    const fitting = read.kind === 'duration' ? 'a Duration, such as 30s' : printType(ref);
    return refuse(reader, `The setting '${key}'`, span, `a default that fits ${fitting}`);
  }
  return { key, type: read, fallback };
}

function settingType(compiler: Compiler, type: Type, nesting: Nesting): SettingType | Unusable {
  const unusable = { path: nesting.path, type };
  const members = presentTypes(compiler, type);
  const views = members.map((member) => compiler.view(member));
  const values = views.flatMap((view) => (view.kind === 'literal' ? [view.value] : []));
  if (values.length === views.length) {
    if (values.length === 0 && nesting.path) return unusable;
    return values.length === 2 && values.every((value) => typeof value === 'boolean')
      ? { kind: 'boolean' }
      : { kind: 'choice', values };
  }
  const templates = members.filter((member) => isText(compiler, member));
  if (templates.length + values.length === views.length) {
    if (isDuration(compiler, templates)) return { kind: 'duration', ...(values.length > 0 && { words: values }) };
    if (values.every((value) => typeof value === 'string')) return { kind: 'string' };
  }
  const [view] = views;
  if (!view || views.length > 1) return unusable;
  if (view.kind === 'intrinsic')
    return /^(string|number|boolean|bigint)$/.test(view.name) ? { kind: view.name as 'string' } : unusable;
  if (view.kind === 'array') {
    if (nesting.isItem) return unusable;
    const element = settingType(compiler, view.element, { ...nesting, isItem: true });
    if (!('path' in element)) return { kind: 'list', element };
    return element.path === nesting.path ? { ...element, type } : element;
  }
  if (view.kind === 'intersection') {
    // A brand exists only in the type.
    const branded = view.members.find((member) => readLayer(compiler, member).node.kind !== 'object');
    if (branded) return settingType(compiler, branded, nesting);
  }
  return objectType(compiler, members[0]!, nesting);
}

/** A template literal type is viewed as a `string`. */
function isText(compiler: Compiler, type: Type): boolean {
  const view = compiler.view(type);
  return view.kind === 'other' || (view.kind === 'intrinsic' && view.name === 'string');
}

/** By its members and not its name, which an optional site, an alias or a wider union loses. */
function isDuration(compiler: Compiler, templates: readonly Type[]): boolean {
  const units = templates.map((template) => /^`\$\{number}(\w+)`$/.exec(compiler.print(template))?.[1]);
  return units.toSorted().join() === 'd,h,m,ms,s';
}

function objectType(compiler: Compiler, type: Type, { path, groups, budget }: Nesting): SettingType | Unusable {
  const because = (reason: string) => ({ path, type, reason });
  const { node } = readLayer(compiler, type);
  if (node.kind === 'builtin' && node.name === 'URL') return { kind: 'url' };
  if (node.kind !== 'object') return { path, type };
  if (node.isClass) return because('a group is a plain object, and no instance of a class');
  if (node.hasBehaviour) return because('a group has no methods');
  if (node.index !== undefined || node.fields.length === 0) return because('a group names each of its fields');
  if (groups.includes(type)) return because('a group cannot hold itself');
  if (groups.length === maxDepth) return because(`groups nest at most ${maxDepth} deep`);

  const fields: SettingField[] = [];
  // In the model's order, which unlike the compilers' own is the same in all versions.
  for (const { name, optional } of node.fields) {
    if (budget.fields-- === 0) return because(`a group has at most ${maxFields} fields in all`);
    const declared = compiler.propertyType(type, name)!;
    const read = settingType(compiler, declared, { path: `${path}.${name}`, groups: [...groups, type], budget });
    if ('path' in read) return read;
    fields.push({ name, type: read, ...((optional || mayBeUndefined(compiler, declared)) && { optional: true }) });
  }
  return { kind: 'group', fields };
}

function mayBeUndefined(compiler: Compiler, type: Type): boolean {
  const view = compiler.view(type);
  if (view.kind === 'union') return view.members.some((member) => mayBeUndefined(compiler, member));
  return view.kind === 'intrinsic' && view.name === 'undefined';
}

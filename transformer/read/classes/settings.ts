import { convert } from '../../../runtime/settings/convert.js';
import { report } from '../../diagnostics/report.js';
import type { Setting, SettingType } from '../../model/settings.js';
import type { Site } from '../../model/sites.js';
import { printType } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { refuse } from '../annotations/decorators.js';
import type { Compiler, Type } from '../compiler.js';
import type { Reader } from '../reader.js';
import { presentTypes } from '../typing/types.js';

export function readSetting(
  reader: Reader,
  written: string,
  type: Type,
  ref: TypeRef,
  span: Site['span'],
): Setting | undefined {
  const colon = written.indexOf(':');
  const key = colon < 0 ? written : written.slice(0, colon);
  const converted = settingType(reader.compiler, type);
  const fallback = colon < 0 ? '' : written.slice(colon + 1);
  const checked = converted && fallback.trim() ? convert({ kind: 'text', text: fallback }, converted) : undefined;
  if (checked && 'cause' in checked) {
    return refuse(reader, `The setting '${key}'`, span, `a default that fits ${printType(ref)}`);
  }
  if (converted) return { key, type: converted, ...(colon >= 0 && { fallback }) };
  reader.diagnostics.push(report('unusable-setting', span, { key, type: printType(ref) }));
  return undefined;
}

function settingType(compiler: Compiler, type: Type, nested = false): SettingType | undefined {
  const views = presentTypes(compiler, type).map((member) => compiler.view(member));
  const values = views.flatMap((view) => (view.kind === 'literal' ? [view.value] : []));
  if (values.length === views.length) {
    return values.length === 2 && values.every((value) => typeof value === 'boolean')
      ? { kind: 'boolean' }
      : { kind: 'choice', values };
  }
  // Template literal types, such as a duration's.
  if (views.every((view) => view.kind === 'other' || (view.kind === 'literal' && typeof view.value === 'string')))
    return { kind: 'string' };
  const [view] = views;
  if (!view || views.length > 1) return undefined;
  if (view.kind === 'intrinsic')
    return /^(string|number|boolean|bigint)$/.test(view.name) ? { kind: view.name as 'string' } : undefined;
  if (view.kind === 'intersection')
    return view.members.map((member) => settingType(compiler, member, nested)).find(Boolean);
  const element = view.kind === 'array' && !nested && settingType(compiler, view.element, true);
  return element ? { kind: 'list', element } : undefined;
}

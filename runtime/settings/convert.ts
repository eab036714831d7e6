import { toDuration, toUrl } from './forms.js';
import { fromValue, type Converted, type Source, type Written } from './source.js';

/** The type that a site declares, as the compiler writes it into a plan. */
export type SettingType =
  | { readonly kind: 'string' | 'number' | 'boolean' | 'bigint' | 'url' }
  /** `words` are the literals beside it in a union, as in `Duration | 'never'`. */
  | { readonly kind: 'duration'; readonly words?: readonly (string | number | boolean)[] }
  | { readonly kind: 'choice'; readonly values: readonly (string | number | boolean)[] }
  | { readonly kind: 'list'; readonly element: SettingType }
  | { readonly kind: 'group'; readonly fields: readonly SettingField[] };

/** One field of a group. Its key is the group's, a dot and its name. */
export interface SettingField {
  readonly name: string;
  readonly type: SettingType;
  readonly optional?: boolean;
}

/** Gives a written value the declared type, or says why it cannot have it. A group is put together by `resolve.ts`. */
export function convert(written: Written, type: SettingType, sources: readonly Source[] = []): Converted {
  if (written.kind === 'doubt') return { cause: written.cause };
  if (written.kind === 'null') return { cause: 'is empty' };
  if (written.kind === 'group') return { cause: `is a group of settings, not ${expected(type)}` };
  const cause = written.kind === 'text' && written.doubt?.(sources);
  if (cause) return { cause };
  if (type.kind === 'list') {
    const items = written.kind === 'list' ? written.items() : split(written.text);
    return 'cause' in items ? items : toList(items, type.element, sources);
  }
  if (written.kind === 'list') return { cause: `is a list, not ${expected(type)}` };
  return fromText(written.text, type) ?? { cause: `is not ${expected(type)}${hint(written.text.trim(), type)}` };
}

function fromText(written: string, type: SettingType): Converted | undefined {
  switch (type.kind) {
    case 'string':
      return { value: written };
    case 'choice':
      return toChoice(written, type.values);
    case 'boolean':
      return toBoolean(written.trim());
    case 'number':
    case 'bigint':
      return toNumber(written.trim(), type.kind === 'bigint');
    case 'duration':
      return toChoice(written, type.words ?? []) ?? toDuration(written.trim());
    case 'url':
      return toUrl(written.trim());
    default:
      return undefined;
  }
}

function expected(type: SettingType): string {
  const listed = (values: readonly unknown[]) => values.map((value) => JSON.stringify(value)).join(', ');
  if (type.kind === 'choice') return `one of ${listed(type.values)}`;
  if (type.kind === 'boolean') return 'a boolean (true or false, yes or no, on or off, 1 or 0)';
  if (type.kind === 'duration')
    return `a duration (such as 30s, in ms, s, m, h or d)${type.words ? ` or ${listed(type.words)}` : ''}`;
  if (type.kind === 'url') return 'a URL that starts with its scheme (such as https://)';
  if (type.kind === 'group') return 'a group of settings';
  return type.kind === 'bigint' ? 'a whole number' : `a ${type.kind}`;
}

function hint(text: string, type: SettingType): string {
  if (/^(["']).*\1$/.test(text)) return ': the quotes around it are part of the value';
  if (type.kind !== 'number' && type.kind !== 'bigint') return '';
  if (/^[+-]?\d[\d.]*[,'\s][\d.,'\s]+$/.test(text)) {
    return ': it has a comma or another separator; write decimals with a point, and thousands with nothing';
  }
  return /^[\d.]+\s*[a-z%]+$/i.test(text) ? ': it has a unit or other letters after its digits' : '';
}

function toBoolean(text: string): Converted | undefined {
  if (/^(?:true|yes|on|1)$/i.test(text)) return { value: true };
  return /^(?:false|no|off|0)$/i.test(text) ? { value: false } : undefined;
}

function toNumber(written: string, big: boolean): Converted | undefined {
  const [, sign, digits = ''] = /^([+-]?)(.*)$/s.exec(written.replace(/(?<=\d)_(?=\d)/g, ''))!;
  // Only where the two readings differ: `007` is 7 in both, and `08080` cannot be octal.
  if (/^0+[1-7][0-7]+$/.test(digits)) {
    return { cause: 'has a leading zero, so it may be decimal or octal; drop the zero, or write 0o for octal' };
  }
  const isWhole = /^(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(digits);
  if (big) return isWhole ? { value: sign === '-' ? -BigInt(digits) : BigInt(digits) } : undefined;
  if (/^(?:infinity|\.inf)$/i.test(digits)) return { value: sign === '-' ? -Infinity : Infinity };
  if (!isWhole && !/^(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(digits)) return undefined;
  const size = Number(digits);
  // A number given in code is printed by its shortest digits, and loses nothing on the way back.
  if (size === Infinity || (isWhole && BigInt(size) !== BigInt(digits) && String(size) !== digits)) {
    return { cause: 'is too large for a number; declare the setting as a bigint or a string' };
  }
  return { value: sign === '-' ? -size : size };
}

function toChoice(written: string, values: readonly (string | number | boolean)[]): Converted | undefined {
  const exact = values.find((value) => String(value) === written);
  if (exact !== undefined) return { value: exact };
  const text = written.trim().toLowerCase();
  const readings = [toNumber(text, false), toBoolean(text)].map((read) =>
    read && 'value' in read ? read.value : text,
  );
  const fits = values.filter((value) =>
    typeof value === 'string' ? value.toLowerCase() === text : readings.includes(value),
  );
  return fits.length === 1 ? { value: fits[0] } : undefined;
}

/** A list in one piece of text: a JSON array, or items between commas. */
function split(text: string): readonly Written[] | { readonly cause: string } {
  const help = 'write the list as a,b or as ["a","b"]';
  if (/^(["']).*\1$/s.test(text.trim())) return { cause: `has quotes that would become part of its items; ${help}` };
  if (/^\([^(),|]*\)$/.test(text) && text.includes(' ')) return { cause: `is a shell's array; ${help}` };
  const isBracketed = /^\s*\[/.test(text) && /]\s*$/.test(text);
  try {
    // Numbers are quoted first, so that they too keep their digits.
    const quoted = text.replace(/"(?:\\.|[^"\\])*"|(-?\d[\d.e+-]*)/gi, (all, digits) => (digits ? `"${all}"` : all));
    if (isBracketed) return (JSON.parse(quoted) as unknown[]).map(fromValue);
  } catch {
    // An IPv6 address is bracketed too.
    if (!/^[\s\da-f:.,[\]]*$/i.test(text) || !text.includes(':')) {
      return { cause: `is in brackets but is not JSON; ${help}` };
    }
  }
  return text.split(',').flatMap((item) => (item.trim() ? [fromValue(item.trim())] : []));
}

function toList(items: readonly Written[], element: SettingType, sources: readonly Source[]): Converted {
  const value: unknown[] = [];
  for (const item of items) {
    const result = convert(item, element, sources);
    if ('cause' in result) return { cause: `has an item (number ${value.length + 1}) that ${result.cause}` };
    value.push(result.value);
  }
  return { value };
}

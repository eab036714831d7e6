import type { BeanView, Place, PlanView, StepView } from './format.js';

export function placeText({ file, line }: Place): string {
  return `${file}:${line}`;
}

/** `AppConfig`, or `AppConfig, profile 'test', cache.kind 'redis'`. */
export function planTitle({ configuration, profile, settings }: PlanView): string {
  const values = settings.map(({ key, value }) => (value === null ? `any other ${key}` : `${key} '${value}'`));
  return [configuration, ...(profile === null ? [] : [`profile '${profile}'`]), ...values].join(', ');
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** What sets a bean apart from a plain singleton. */
export function traitsOf(bean: BeanView): string[] {
  return [
    bean.early && 'too early',
    bean.processor && 'processor',
    bean.proxy && (bean.proxy.applied ? 'proxied' : 'proxy missed'),
    bean.source === 'built-in' && 'built in',
    bean.source === 'handed' && 'handed in',
    bean.source === 'nest-provider' && 'from Nest',
    bean.source === 'nest-class' && 'made by Nest',
    bean.source === 'replacement' && 'replaced',
    bean.source === 'configurable' ? 'configurable' : bean.scope !== 'singleton' && bean.scope,
    bean.inputs.some(({ kind }) => kind === 'argument') && 'takes arguments',
    bean.inputs.some(({ kind }) => kind === 'injection-point') && 'knows its holder',
    ...new Set(bean.marked.map(({ marker }) => `@${marker}`)),
    ...new Set(bean.settings.flatMap(({ key, group }) => (group ? `reads ${key}.*` : []))),
    bean.lazy && 'lazy',
    bean.async && 'async',
    bean.condition !== null && `where ${bean.condition}`,
  ].filter((trait) => typeof trait === 'string');
}

/** Names come from the user's source. They must not steer a terminal, break a line or turn the text around. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A part of the start, or the beans that are no part of it. */
export interface Stage {
  readonly key: StepView['phase'] | 'on-demand';
  readonly title: string;
  /** `step` counts from 1. */
  readonly entries: readonly { readonly bean: BeanView; readonly step?: number }[];
}

const STAGES: readonly (readonly [Stage['key'], string])[] = [
  ['priority', 'Priority phase'],
  ['ordered', 'Ordered phase'],
  ['regular', 'Regular phase'],
  ['beans', 'After all processors'],
  ['on-demand', 'On demand'],
];

/** Every bean once, in the order of the start. Empty stages are left out. */
export function stagesOf({ beans, steps }: PlanView): Stage[] {
  const started = new Set(steps.map(({ bean }) => bean));
  const entries = [
    ...steps.map(({ bean, phase }, index) => ({ key: phase, bean: beans[bean]!, step: index + 1 })),
    ...beans.filter(({ id }) => !started.has(id)).map((bean) => ({ key: 'on-demand', bean })),
  ];
  return STAGES.map(([key, title]) => ({ key, title, entries: entries.filter((entry) => entry.key === key) })).filter(
    (stage) => stage.entries.length > 0,
  );
}

const WIDEST_COLUMN = 48;

/** Lines with their cells aligned. One very long cell does not push the others away. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const safe = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of safe) {
    row.forEach(({ length }, at) => (widths[at] = Math.max(widths[at] ?? 0, length > WIDEST_COLUMN ? 0 : length)));
  }
  return safe.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at]!))
      .filter(Boolean)
      .join('  ')
      .trimEnd(),
  );
}

import { convert } from '../../../runtime/settings/convert.js';
import type { MarkName } from '../../model/annotations.js';
import type { SettingTest } from '../../model/conditions.js';
import type { Marks, Pointcut, Scope } from '../../model/declarations.js';
import type { Reader } from '../reader.js';
import type { Static } from '../static.js';
import { spanOf } from '../syntax.js';
import { argumentsOf, factsOf, isAdvice, mentionOf, refuse, textOf, textsOf, type Annotation } from './decorators.js';

const SCOPES: readonly unknown[] = ['singleton', 'prototype', 'request', 'session'] satisfies Scope[];

/** One annotation while it is read. */
interface Written {
  readonly reader: Reader;
  readonly annotation: Annotation;
  /** What the annotations above it have left. */
  readonly earlier: Marks;
  /** Its arguments, evaluated. */
  readonly args: readonly Static[];
}

/** How each mark's value is read. `ANNOTATIONS` says which decorator leaves it. */
const READERS: { readonly [Name in MarkName]: (written: Written) => Marks[Name] } = {
  primary: () => true,
  lazy: () => true,
  infrastructure: () => true,
  ifMissing: () => true,
  qualifiers: ({ reader, annotation, earlier, args }) =>
    (earlier.qualifiers ?? []).concat(textOf(reader, annotation, args[0]) ?? []),
  order: readRank,
  priority: (written) =>
    written.annotation.args.length > 0
      ? readRank(written)
      : { value: written.earlier.order?.value ?? 0, span: written.annotation.span },
  scope: ({ reader, annotation, args: [scope] }) =>
    scope?.kind === 'value' && SCOPES.includes(scope.value)
      ? (scope.value as Scope)
      : refuse(reader, '@Scope', scope ?? annotation.span, "'singleton', 'prototype', 'request' or 'session'"),
  profiles: ({ reader, annotation, earlier, args }) =>
    annotation.args.length === 0
      ? refuse(reader, '@Profile', annotation.span, 'the name of a profile')
      : (earlier.profiles ?? []).concat(...args.map((value) => textsOf(reader, annotation, value))),
  conditions: (written) => (written.earlier.conditions ?? []).concat(readSettingTest(written) ?? []),
  dependsOn: (written) => (written.earlier.dependsOn ?? []).concat(readClassesOrNames(written)),
  requires: ({ reader, earlier, args }) =>
    (earlier.requires ?? []).concat(args.flatMap((each) => mentionOf(reader, '@RequiresProcessor', each) ?? [])),
  replaces: (written) => ({ span: written.annotation.span, targets: readClassesOrNames(written) }),
  pointcuts: ({ reader, annotation, earlier, args }) =>
    (earlier.pointcuts ?? []).concat(readPointcut(reader, annotation, args[0]) ?? []),
};

/** Reads the annotations that describe a bean. Its name is read with the annotation that declares it. */
export function readMarks(reader: Reader, annotations: readonly Annotation[]): Marks {
  let earlier: Marks = {};
  for (const annotation of annotations) {
    const name = factsOf(annotation).mark?.name;
    const value = name && READERS[name]({ reader, annotation, earlier, args: argumentsOf(reader, annotation) });
    if (name && value !== undefined) earlier = { ...earlier, [name]: value };
  }
  return earlier;
}

function readRank({ reader, annotation: { name, span }, args: [value] }: Written): Marks['order'] {
  return value?.kind === 'value' && typeof value.value === 'number' && !Number.isNaN(value.value)
    ? { value: Math.max(-Number.MAX_VALUE, Math.min(value.value, Number.MAX_VALUE)), span }
    : refuse(reader, `@${name}`, value ?? span, 'a number');
}

function readSettingTest({ reader, annotation, args: [first, ...rest] }: Written): SettingTest | undefined {
  const subject = '@ConditionalOnSetting';
  const written = textOf(reader, annotation, first);
  const read = rest.map((each) => {
    const value = each.kind === 'value' ? (each.value ?? '') : '';
    const isUsable = typeof value !== 'string' || (value !== '' && value === value.trim());
    return isUsable
      ? value
      : refuse(reader, subject, each, 'a boolean, a number, or a string that has text and no spaces around it');
  });
  const values = rest.length > 0 ? read.filter((value) => value !== undefined) : [true];
  if (!written || read.includes(undefined)) return undefined;
  const [key = '', fallback] = written.split(/:(.*)/s);
  const kind = typeof values[0];
  const type = (kind === 'boolean' || kind === 'number') && values.every((value) => typeof value === kind) && { kind };
  if (!key.trim()) return refuse(reader, subject, first!, "the key of a setting, as in 'files.kind'");
  if (type && fallback?.trim() && 'cause' in convert({ kind: 'text', text: fallback }, type)) {
    const expected =
      rest.length > 0
        ? `a default that is a ${kind}`
        : `the value to test for, as in @ConditionalOnSetting('${written}', 'value')`;
    return refuse(reader, subject, first!, expected);
  }
  return { key, ...(fallback?.trim() && { fallback }), values, span: annotation.span };
}

function readClassesOrNames({ reader, annotation, args }: Written): NonNullable<Marks['dependsOn']> {
  return args.flatMap((value) =>
    value.kind === 'value'
      ? { name: textOf(reader, annotation, value) ?? '', span: spanOf(value.node) }
      : (mentionOf(reader, `@${annotation.name}`, value) ?? []),
  );
}

function readPointcut(reader: Reader, annotation: Annotation, value: Static | undefined): Pointcut | undefined {
  const { span } = annotation;
  const properties = value?.kind === 'object' && value.complete ? value.properties : undefined;
  const [on, type, methods, flag] = ['on', 'type', 'methods', 'transaction'].map((name) => properties?.get(name));
  if (flag && (flag.kind !== 'value' || typeof (flag.value ?? false) !== 'boolean'))
    return refuse(reader, '@Advisor', flag, 'true or false as `transaction`');
  const common = { span, ...(typeof flag?.value === 'boolean' && { transaction: flag.value }) };
  if (on && !type && !methods) {
    const declared = reader.identity.resolve(on.node);
    if (declared && isAdvice(reader, declared))
      return { kind: 'advice', id: reader.identity.idOf(declared), ...common };
    return refuse(reader, '@Advisor', spanOf(on.node), 'a decorator made by defineAdvice() as `on`');
  }
  if (!type || on) return refuse(reader, '@Advisor', value ?? span, 'either { on } or { type, methods }');
  const mention = mentionOf(reader, '@Advisor', type);
  return (
    mention && {
      kind: 'type',
      id: mention.id,
      methods: methods ? textsOf(reader, annotation, methods) : ['*'],
      ...common,
    }
  );
}

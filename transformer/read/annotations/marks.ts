import type { Marks, Pointcut, Scope } from '../../model/declarations.js';
import { argumentsOf, isAdvice, mentionOf, refuse, textOf, textsOf, type Annotation } from './decorators.js';
import type { Reader } from '../reader.js';
import type { Static } from '../static.js';
import { spanOf } from '../syntax.js';

const SCOPES: readonly unknown[] = ['singleton', 'prototype', 'request', 'session'] satisfies Scope[];

/** Reads the annotations that describe a bean. Its name is read with the annotation that declares it. */
export function readMarks(reader: Reader, annotations: readonly Annotation[]): Marks {
  let marks: Marks = {};
  for (const annotation of annotations) {
    if (!annotation.advice) marks = { ...marks, ...readMark(reader, annotation, marks) };
  }
  return marks;
}

function readMark(reader: Reader, annotation: Annotation, earlier: Marks): Marks | undefined {
  const { name, span } = annotation;
  const subject = `@${name}`;
  const args = () => argumentsOf(reader, annotation);
  const classOrName = (value: Static) =>
    value.kind === 'value'
      ? { name: textOf(reader, annotation, value) ?? '', span: spanOf(value.node) }
      : (mentionOf(reader, subject, value) ?? []);
  const rank = (value: Static | undefined) =>
    value?.kind === 'value' && typeof value.value === 'number' && !Number.isNaN(value.value)
      ? { value: Math.max(-Number.MAX_VALUE, Math.min(value.value, Number.MAX_VALUE)), span }
      : refuse(reader, subject, value ?? span, 'a number');

  switch (name) {
    case 'Primary':
      return { primary: true };
    case 'Lazy':
      return { lazy: true };
    case 'Infrastructure':
      return { infrastructure: true };
    case 'ConditionalOnMissingBean':
      return { ifMissing: true };
    case 'Qualifier':
      return { qualifiers: (earlier.qualifiers ?? []).concat(textOf(reader, annotation, args()[0]) ?? []) };
    case 'Order':
      return { order: rank(args()[0]) };
    case 'PriorityOrdered':
      return { priority: annotation.args.length ? rank(args()[0]) : { value: earlier.order?.value ?? 0, span } };
    case 'Scope': {
      const [scope] = args();
      if (scope?.kind === 'value' && SCOPES.includes(scope.value)) return { scope: scope.value as Scope };
      return refuse(reader, subject, scope ?? span, "'singleton', 'prototype', 'request' or 'session'");
    }
    case 'Profile':
      if (annotation.args.length === 0) return refuse(reader, subject, span, 'the name of a profile');
      return {
        profiles: (earlier.profiles ?? []).concat(...args().map((value) => textsOf(reader, annotation, value))),
      };
    case 'DependsOn':
      return { dependsOn: (earlier.dependsOn ?? []).concat(args().flatMap(classOrName)) };
    case 'RequiresProcessor':
      return {
        requires: (earlier.requires ?? []).concat(args().flatMap((each) => mentionOf(reader, subject, each) ?? [])),
      };
    case 'Replaces':
      return { replaces: { span, targets: args().flatMap(classOrName) } };
    case 'Advisor':
      return { pointcuts: (earlier.pointcuts ?? []).concat(readPointcut(reader, annotation, args()[0]) ?? []) };
    default:
      return undefined;
  }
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

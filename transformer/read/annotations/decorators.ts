import type ts from 'typescript';
import { report } from '../../diagnostics/report.js';
import { ANNOTATIONS, CALLS, type AnnotationFacts, type Target } from '../../model/annotations.js';
import type { ClassMention } from '../../model/declarations.js';
import type { DeclarationId, Span } from '../../model/types.js';
import type { Compiler, Declared, Node } from '../compiler.js';
import { importOf } from '../module/specifiers.js';
import type { Reader, SharedReading } from '../reader.js';
import { evaluateAll, isConstant, type Static } from '../static.js';
import { is, modifiersOf, rangeOf, spanOf, unwrap } from '../syntax.js';
import { definedAs } from '../typing/defined.js';
import { register } from '../typing/types.js';

/** One of Prewire's decorators, an advice or a marker, at one place. */
export interface Annotation {
  /** As Prewire exports it, whatever it was imported as. For an advice or a marker, as it was defined. */
  readonly name: string;
  /** Set for an advice. */
  readonly advice?: DeclarationId;
  /** Set for a marker. */
  readonly marker?: Declared;
  readonly span: Span;
  readonly args: readonly Node[];
  /** Its entry in the reader's erasures. */
  readonly erasure: number;
}

export function factsOf({ name, advice, marker }: Annotation): AnnotationFacts {
  if (marker) return { on: ['method'] };
  return advice ? { on: CALLS } : ANNOTATIONS.get(name)!;
}

/** The expression that names a decorator. */
export function calleeOf(compiler: Compiler, decorator: ts.Decorator): Node {
  const expression = unwrap(compiler, decorator.expression);
  return unwrap(compiler, is(compiler, expression, 'CallExpression') ? expression.expression : expression);
}

/** Finds Prewire's decorators on a node, marks them for erasure, and reports those that cannot take effect there. */
export function readAnnotations(reader: Reader, node: Node, place: Target): Annotation[] {
  const { compiler, identity } = reader;
  const found: Annotation[] = [];
  modifiersOf(node).forEach((decorator, index) => {
    if (!is(compiler, decorator, 'Decorator')) return;
    const declared = identity.resolve(calleeOf(compiler, decorator));
    if (!declared) return;
    const defined = definedAs(reader, declared);
    const advice = defined === 'Advice' ? identity.idOf(declared) : undefined;
    const marker = defined === 'Marker' ? declared : undefined;
    if (!defined && !ANNOTATIONS.has(identity.apiName(declared) ?? '')) return;

    const call = unwrap(compiler, decorator.expression);
    const { name } = declared;
    const span = spanOf(decorator);
    // Without its decorator, a member that starts with `[` or `*` would continue the line before it.
    const guard = index === 0 && place !== 'class' && place !== 'parameter' && startsOddly(compiler, node);
    const erasure = reader.erasures.push({ ...rangeOf(decorator), replacement: guard ? ';' : '' }) - 1;
    if (is(compiler, call, 'CallExpression')) found.push({ name, advice, marker, span, args: call.arguments, erasure });
    else misplace(reader, { name, span }, 'is not called', `write @${name}(), with parentheses`);
  });
  reportRepeats(reader, found, place);
  const actual =
    place === 'method' && found.some((each) => !each.advice && !each.marker && each.name === 'Bean')
      ? 'factory'
      : place;
  return found.filter((annotation) => {
    const places = factsOf(annotation).on;
    if (!places.includes(actual))
      misplace(reader, annotation, `cannot stand on ${PLACE_NAMES[actual]}`, advise(annotation, actual, places));
    return places.includes(actual);
  });
}

function reportRepeats(reader: Reader, found: readonly Annotation[], place: Target): void {
  const isSite = place === 'field' || place === 'parameter';
  const single = found.filter((each) => factsOf(each).single || (isSite && !each.advice && each.name === 'Qualifier'));
  const choiceOf = (each: Annotation) => (factsOf(each).lifecycle ? 'lifecycle' : each.name);
  for (const annotation of single) {
    const first = single.find((each) => choiceOf(each) === choiceOf(annotation))!;
    if (first === annotation) continue;
    const isSame = first.name === annotation.name;
    const what = isSame ? `one @${first.name} of these two` : '@PreDestroy';
    const why = isSame ? 'a declaration takes only one' : 'a method is either an init method or a destroy method';
    const help = isSame ? 'keep one of them' : 'give each of the two a method of its own';
    reader.diagnostics.push(report('unused-annotation', annotation.span, { what, why, help }));
  }
}

const PLACE_NAMES: Readonly<Record<Target, string>> = {
  class: 'a class',
  factory: 'a @Bean method',
  method: 'a plain method',
  field: 'a field',
  parameter: 'a parameter of a constructor or a @Bean method',
  constructor: 'a constructor',
  other: 'this kind of member or parameter',
};

function advise({ name }: Annotation, place: Target, places: readonly Target[]): string {
  if (name === 'Lazy' && (place === 'field' || place === 'parameter'))
    return 'declare its type as Lazy<T>, and call get() when it is needed';
  if (name === 'Bean') return 'put it on a method of a @Configuration class; for a class, use @Component()';
  if (name === 'Autowired' && (place === 'parameter' || place === 'constructor'))
    return 'remove it: parameters are injected without it';
  if (place === 'field' && places.includes('method')) return 'declare a method instead of a property';
  if (place === 'factory' && places.includes('method'))
    return 'put it in the class of the bean that this method returns';
  return `put it on ${places.map((each) => PLACE_NAMES[each].replace('plain ', '')).join(', or on ')}`;
}

export function misplace(
  reader: Reader,
  { name, span }: { name: string; span: Span },
  problem: string,
  help: string,
): void {
  reader.diagnostics.push(report('misplaced-decorator', span, { name, problem, help }));
}

function startsOddly(compiler: Compiler, member: Node): boolean {
  const { name, asteriskToken } = member as ts.MethodDeclaration;
  return asteriskToken !== undefined || (name !== undefined && is(compiler, name, 'ComputedPropertyName'));
}

/** Whether something was made by `defineAdvice`. */
export function isAdvice(reader: SharedReading, declared: Declared): boolean {
  return definedAs(reader, declared) === 'Advice';
}

/** Has the emitter keep an argument, in a static method of the class. Returns that method's name. */
export function keepArgument(
  reader: Reader,
  annotation: Annotation,
  argument: Node,
  id: DeclarationId,
  holder: string,
): string {
  const erasure = reader.erasures[annotation.erasure]!;
  reader.erasures[annotation.erasure] = { ...erasure, keep: { range: rangeOf(argument), holder, id } };
  return holder;
}

export function argumentsOf(reader: Reader, annotation: Annotation): Static[] {
  return evaluateAll(reader.compiler, annotation.args);
}

/** Reports that a value is not what `subject` (such as `@Order`) takes. */
export function refuse(reader: Reader, subject: string, value: Static | Span, expected: string): undefined {
  const span = 'node' in value ? spanOf(value.node) : value;
  const dynamic = 'node' in value && value.kind === 'dynamic';
  reader.diagnostics.push(
    dynamic
      ? report('not-static', span, { subject, expected, reason: value.reason })
      : report('invalid-argument', span, { subject, expected }),
  );
  return undefined;
}

export function textOf(reader: Reader, annotation: Annotation, value: Static | undefined): string | undefined {
  if (value?.kind === 'value' && typeof value.value === 'string' && value.value) return value.value;
  return refuse(reader, `@${annotation.name}`, value ?? annotation.span, 'a string that is not empty');
}

/** A string, or a list of them. */
export function textsOf(reader: Reader, annotation: Annotation, value: Static): string[] {
  return (value.kind === 'list' ? value.items : [value]).flatMap((item) => textOf(reader, annotation, item) ?? []);
}

/** The class that an expression names. One that the compiler cannot resolve is TypeScript's to report. */
export function mentionOf(reader: Reader, subject: string, value: Static): ClassMention | undefined {
  const { compiler } = reader;
  const view = compiler.view(compiler.typeAt(value.node));
  // A variable or a parameter of a class's type may hold a subclass.
  const declaration = view.kind === 'class' ? reader.identity.resolve(value.node)?.nodes()[0] : undefined;
  const fixed =
    declaration &&
    (isConstant(compiler, declaration) || !/^(Parameter|VariableDeclaration)$/.test(compiler.kind(declaration)));
  if (view.kind !== 'class' || !fixed) return refuse(reader, subject, value, 'a class, by its name');
  const imported = /\.d\.[cm]?ts$/.test(view.declared.file) && importOf(compiler, value.node);
  return { id: register(reader, view.declared), span: spanOf(value.node), ...(imported && { imported }) };
}

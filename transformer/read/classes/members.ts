import type ts from 'typescript';
import type { Made, Method, Parameter, Site, Unwrappable, Use } from '../../model/declarations.js';
import type { MemberLayout } from '../../model/layout.js';
import type { DeclarationId } from '../../model/types.js';
import { readTaggedAdvising, refuseDocTags } from '../annotations/advising-tags.js';
import { isCacheKind, readAdvising } from '../annotations/advising.js';
import { factsOf, misplace, readAnnotations, type Annotation } from '../annotations/decorators.js';
import { decoratorLayouts, readForeignDecorators } from '../annotations/foreign-decorators.js';
import { readMarkers } from '../annotations/markers.js';
import { letsOut, readsArguments } from '../bodies/escapes.js';
import { readMade } from '../bodies/reached-code.js';
import { readReturned } from '../bodies/returns.js';
import { readUses } from '../bodies/uses.js';
import type { Compiler, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { hasModifier, is, isFunctionLiteral, parametersOf, rangeOf, spanOf, unwrap } from '../syntax.js';
import { joinTimings, returnsThenable, timingOf } from '../typing/types.js';
import { memberName, readCallable, readUnwrappable } from './callable-members.js';
import { readFactory } from './factories.js';
import { readParameterSites, readSite } from './sites.js';

/** What the members of a class or an interface add up to. */
export interface Members {
  constructorSites?: Site[];
  readonly constructorUses: Use[];
  escapes?: boolean;
  made?: Made[];
  unwrappable?: Unwrappable[];
  readonly fields: Site[];
  readonly methods: Method[];
  readonly layouts: Map<string, MemberLayout>;
}

interface Owner {
  readonly id: DeclarationId;
  readonly name: string | undefined;
  readonly hasHeritage: boolean;
  /** Whether an advice stands on the class itself. */
  readonly isAdvised: boolean;
}

export function readMembers(reader: Reader, owner: Owner, nodes: readonly Node[]): Members {
  const { compiler } = reader;
  const members: Members = { constructorUses: [], fields: [], methods: [], layouts: new Map() };
  const overloads = new Map<string, Node[]>();
  const constructors: ts.ConstructorDeclaration[] = [];
  for (const node of nodes) {
    const kind = compiler.kind(node);
    const name = memberName(compiler, node);
    if (is(compiler, node, 'Constructor')) {
      constructors.push(node);
      readAnnotations(reader, node, 'constructor');
    } else if (name === undefined) {
      refuseAll(reader, node, 'a member with a computed name');
      noteUnwrappable(reader, owner, node, 'computed', members);
    } else if (is(compiler, node, 'PropertyDeclaration')) readProperty(reader, owner, node, name, members);
    else if (kind === 'GetAccessor' || kind === 'SetAccessor') {
      refuseAll(reader, node, 'an accessor');
      noteUnwrappable(reader, owner, node, 'accessor', members);
      members.methods.push({ ...plainMethod(reader, node, name, 'accessor'), ...bodyOf(reader, owner, node) });
    } else {
      const key = layoutKey(compiler, node, name);
      overloads.set(key, [...(overloads.get(key) ?? []), node]);
    }
  }
  for (const [key, group] of overloads) {
    const method = readMethod(reader, owner, group);
    const body = group.find((node) => (node as ts.MethodDeclaration).body);
    if (method) members.methods.push(method);
    if (body) members.layouts.set(key, { ...layoutOf(body), ...decoratorLayouts(reader, body) });
  }
  const required = (node: Node) => parametersOf(node).filter((each) => !compiler.isOptional(each)).length;
  const chosen = constructors.find((each) => each.body) ?? constructors.sort((a, b) => required(a) - required(b))[0];
  if (chosen) {
    members.constructorSites = readParameterSites(reader, chosen);
    noteConstruction(reader, owner, chosen, members);
  }
  return members;
}

function layoutKey(compiler: Compiler, node: Node, name: string): string {
  return hasModifier(compiler, node, 'StaticKeyword') ? `static ${name}` : name;
}

function layoutOf(node: Node): MemberLayout {
  const all = parametersOf(node).filter((each) => !each.dotDotDotToken);
  const parameters = all.map(({ name, initializer }) => ({
    name: rangeOf(name),
    initializer: initializer && rangeOf(initializer),
  }));
  const name = rangeOf((node as ts.MethodDeclaration).name);
  return { name, end: node.end, ...(all.some((each) => each.initializer) && { parameters }) };
}

function bodyOf(reader: Reader, owner: Owner, node: Node): Pick<Method, 'uses' | 'escapes'> {
  if (!reader.isSource) return { uses: [] };
  return { uses: readUses(reader, node, owner.name), ...(letsOut(reader.compiler, node) && { escapes: true }) };
}

/** Records what a constructor, or a field's initialiser, does. */
function noteConstruction(reader: Reader, owner: Owner, node: Node, members: Members): void {
  const { uses, escapes } = bodyOf(reader, owner, node);
  members.constructorUses.push(...uses);
  if (escapes) members.escapes = true;
  for (const made of reader.isSource ? readMade(reader, node) : []) (members.made ??= []).push(made);
}

function noteUnwrappable(reader: Reader, owner: Owner, node: Node, form: Unwrappable['form'], members: Members): void {
  for (const each of readUnwrappable(reader, node, form, owner.isAdvised)) (members.unwrappable ??= []).push(each);
}

function refuseAll(reader: Reader, node: Node, what: string): void {
  const place = is(reader.compiler, node, 'PropertyDeclaration') ? 'field' : 'method';
  for (const annotation of readAnnotations(reader, node, place)) {
    misplace(reader, annotation, `cannot stand on ${what}`, `put it on an instance ${place} with a plain name`);
  }
}

function readProperty(
  reader: Reader,
  owner: Owner,
  node: ts.PropertyDeclaration,
  name: string,
  members: Members,
): void {
  const { compiler } = reader;
  if (hasModifier(compiler, node, 'StaticKeyword')) return refuseAll(reader, node, 'a static field');
  const annotations = readAnnotations(reader, node, 'field');
  const value = node.initializer && unwrap(compiler, node.initializer);
  if (annotations.some((each) => each.name !== 'Qualifier')) {
    members.fields.push({ ...readSite(reader, node, annotations), field: name });
    members.layouts.set(name, layoutOf(node));
  } else if (annotations[0])
    misplace(reader, annotations[0], 'has no effect on a field that is not injected', 'add @Autowired()');

  if (hasModifier(compiler, node, 'AbstractKeyword')) {
    const method = readMethod(reader, owner, [node]);
    if (method) members.methods.push(method);
    return;
  }
  if (reader.isSource && annotations.length === 0) refuseDocTags(reader, node);
  if (!value) {
    if (annotations.length === 0) noteUnwrappable(reader, owner, node, 'unset', members);
    return;
  }
  const isLiteral = isFunctionLiteral(compiler, value);
  const callable = isLiteral || annotations.length > 0 ? undefined : readCallable(reader, node, value);
  const decorators = readForeignDecorators(reader, node, annotations);
  if (isLiteral) {
    // Its defaults stay inside the function, where no wrapper can apply them first.
    const parameters = readParameters(compiler, [value]).map((each) => ({ ...each, hasDefault: false }));
    members.methods.push({
      ...plainMethod(reader, node, name, 'property'),
      timing: timingOf(reader, value),
      ...(returnsThenable(reader, value) && { thenable: true }),
      parameters,
      ...decorators,
      ...bodyOf(reader, owner, value),
    });
  } else {
    noteConstruction(reader, owner, value, members);
    if (!owner.hasHeritage && !callable) return;
    members.methods.push({ ...plainMethod(reader, node, name, 'field'), ...callable, ...decorators });
  }
  members.layouts.set(name, { name: rangeOf(node.name), end: node.end, value: rangeOf(node.initializer!) });
}

function plainMethod({ compiler }: Reader, node: Node, name: string, form: Method['form']): Method {
  const isPrivate = name.startsWith('#') || hasModifier(compiler, node, 'PrivateKeyword');
  return {
    name,
    span: spanOf((node as ts.MethodDeclaration).name),
    form,
    visibility: isPrivate ? 'private' : hasModifier(compiler, node, 'ProtectedKeyword') ? 'protected' : 'public',
    isStatic: hasModifier(compiler, node, 'StaticKeyword'),
    isAbstract: false,
    timing: 'sync',
    parameters: [],
    caching: [],
    advice: [],
    uses: [],
  };
}

/** Reads a method from its overloads. A property of an interface counts where its type is a function's. */
function readMethod(reader: Reader, owner: Owner, group: readonly Node[]): Method | undefined {
  const { compiler } = reader;
  const node = (group.find((each) => (each as ts.MethodDeclaration).body) ?? group[0]) as ts.MethodDeclaration;
  const name = memberName(compiler, node)!;
  const isProperty = compiler.kind(node).startsWith('Property');
  const isAbstract = compiler.kind(node).endsWith('Signature') || hasModifier(compiler, node, 'AbstractKeyword');
  const tags = isAbstract ? group.map((each) => readTaggedAdvising(reader, each)) : [];
  const signature = isProperty ? node.type : node;
  const isFunctionType = !isProperty || (signature && compiler.kind(signature) === 'FunctionType');
  if (!isFunctionType && !tags.some(({ caching, advice }) => caching.length + advice.length)) return undefined;

  const base = plainMethod(reader, node, name, node.asteriskToken ? 'generator' : 'method');
  const written = isProperty ? [] : readAnnotations(reader, node, 'method').filter((each) => fits(each, base));
  const annotations = written.filter(({ marker }) => !marker);
  const markers = readMarkers(
    reader,
    written.filter(({ marker }) => marker),
    owner.id,
    { name, node },
  );
  if (reader.isSource && !isAbstract && annotations.length === 0) group.forEach((each) => refuseDocTags(reader, each));
  const isFactory = annotations.some((each) => !each.advice && each.name === 'Bean');
  if (!isFactory) parametersOf(node).forEach((parameter) => readAnnotations(reader, parameter, 'other'));
  const lifecycle = annotations.map((each) => factsOf(each).lifecycle).find(Boolean);
  const results = node.body && (isFactory || name === 'getObject') ? readReturned(reader, node) : undefined;
  const advising = [readAdvising(reader, annotations, owner.id, name), ...tags];
  const signatures = !isFunctionType ? [] : node.body || isProperty ? [signature!] : group;
  return {
    ...base,
    isAbstract,
    timing: signatures.length ? joinTimings(signatures.map((each) => timingOf(reader, each))) : 'either',
    ...(signatures.some((each) => returnsThenable(reader, each)) && { thenable: true }),
    parameters: readParameters(compiler, signatures),
    caching: advising.flatMap((each) => each.caching),
    advice: advising.flatMap((each) => each.advice),
    ...(!isProperty && readForeignDecorators(reader, node, annotations)),
    ...(markers.length > 0 && { markers }),
    ...(lifecycle && { lifecycle }),
    ...(results && { returned: results.returned }),
    ...(isFactory && { factory: readFactory(reader, node, annotations, results?.types ?? []) }),
    ...(node.body && bodyOf(reader, owner, node)),
  };

  /** Whether an annotation can take effect on this kind of method. */
  function fits(annotation: Annotation, method: Method): boolean {
    // A marker wraps nothing, so it may stand on a generator.
    if (annotation.marker && !method.isStatic && !(method.form === 'generator' && name.startsWith('#'))) return true;
    const advises = annotation.advice !== undefined || annotation.marker !== undefined || isCacheKind(annotation.name);
    const isHook = factsOf(annotation).lifecycle !== undefined;
    const refusal = refusalOf(compiler, node, method, advises, isHook);
    if (refusal) misplace(reader, annotation, `cannot stand on ${refusal[0]}`, refusal[1]);
    return !refusal;
  }
}

function refusalOf(
  compiler: Compiler,
  node: Node,
  method: Method,
  advises: boolean,
  isHook: boolean,
): [what: string, help: string] | undefined {
  if (method.form === 'generator')
    return ['a generator, whose body runs after the call has returned', 'return an array or a promise instead'];
  if (method.isStatic && (advises || isHook))
    return ['a static method, which belongs to no bean', 'make it an instance method'];
  if (method.isStatic && method.name.startsWith('#'))
    return ['a static #private method', 'declare it `private static` instead'];
  const needsArguments = parametersOf(node).some(
    (each) => !each.initializer && !each.dotDotDotToken && !compiler.isOptional(each),
  );
  return isHook && needsArguments
    ? ['a method that needs arguments', 'inject them through the constructor']
    : undefined;
}

function readParameters(compiler: Compiler, signatures: readonly Node[]): Parameter[] {
  const [node] = signatures as ts.MethodDeclaration[];
  // Overloads without a body, and a body that reads `arguments`, may get more than any one list shows.
  if (!node || signatures.length > 1) return [{ name: 'args', rest: true, hasDefault: false }];
  const parameters = parametersOf(node).map((each, index) => ({
    name: (each.name as ts.Identifier).text ?? `arg${index}`,
    rest: each.dotDotDotToken !== undefined,
    hasDefault: each.initializer !== undefined,
  }));
  const takesMore = node.body && !parameters.at(-1)?.rest && readsArguments(compiler, node);
  return takesMore ? [...parameters, { name: 'arguments', rest: true, hasDefault: false }] : parameters;
}

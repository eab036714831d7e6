import type ts from 'typescript';
import type { Declaration } from '../../model/declarations.js';
import { nameOfId } from '../../model/type-refs.js';
import type { DeclarationId, TypeRef } from '../../model/types.js';
import { readTaggedAdvising, refuseDocTags } from '../annotations/advising-tags.js';
import { readAdvising } from '../annotations/advising.js';
import {
  argumentsOf,
  factsOf,
  mentionOf,
  misplace,
  readAnnotations,
  textOf,
  type Annotation,
} from '../annotations/decorators.js';
import { decoratorLayouts, readForeignDecorators } from '../annotations/foreign-decorators.js';
import { readMarks } from '../annotations/marks.js';
import { readMixed } from '../bodies/reached-code.js';
import type { Compiler, Node } from '../compiler.js';
import { accessOf } from '../module/specifiers.js';
import type { Reader } from '../reader.js';
import { hasModifier, is, isClass, isFunction, spanOf, walk } from '../syntax.js';
import { propertyNames } from '../typing/properties.js';
import { typeRefOf } from '../typing/types.js';
import { asWritten } from '../typing/written.js';
import { readMembers } from './members.js';
import { readBase } from './sites.js';

/** Whether a node declares a class, an interface, or an alias that can stand in for an interface. */
export function declaresType(compiler: Compiler, node: Node): boolean {
  if (is(compiler, node, 'TypeAliasDeclaration')) return compiler.kind(node.type) === 'TypeLiteral';
  return isClass(compiler, node) || is(compiler, node, 'InterfaceDeclaration');
}

/** Reads one class or interface from the nodes that merge into it. */
export function readDeclaration(reader: Reader, id: DeclarationId, nodes: readonly Node[]): Declaration {
  const { compiler } = reader;
  const classNode = nodes.find((each) => isClass(compiler, each));
  const node = (classNode ?? nodes[0]) as ts.ClassLikeDeclaration;
  const kind = !classNode ? 'interface' : hasModifier(compiler, classNode, 'AbstractKeyword') ? 'abstract' : 'class';
  const annotations = classNode ? readAnnotations(reader, classNode, 'class') : [];
  const own = (name: string) => annotations.filter((each) => !each.advice && each.name === name);
  const { bases, interfaces } = readHeritage(reader, nodes);
  const memberNodes = nodes.flatMap(
    (each): readonly Node[] =>
      ((is(compiler, each, 'TypeAliasDeclaration') ? each.type : each) as ts.InterfaceDeclaration).members,
  );
  const owner = {
    id,
    name: node.name?.text,
    hasHeritage: bases.length + interfaces.length > 0,
    isAdvised: annotations.some(({ advice }) => advice),
  };
  const { layouts, ...members } = readMembers(reader, owner, memberNodes);
  const access = classNode && reader.isSource ? accessOf(compiler, classNode) : undefined;
  if (classNode && access) {
    reader.layouts.set(id, {
      bodyStart: classNode.members.pos,
      ...access,
      ...decoratorLayouts(reader, classNode),
      newTargets: newTargetsOf(compiler, classNode),
      members: layouts,
    });
    if (annotations.length === 0) refuseDocTags(reader, classNode);
  }
  const { role, name } = readRole(reader, annotations, kind);
  const marks = readMarks(reader, annotations);
  const imports = own('Import')
    .flatMap((annotation) => argumentsOf(reader, annotation))
    .map((value) => mentionOf(reader, '@Import', value));
  const scans = own('ComponentScan').flatMap((annotation) => readScans(reader, annotation));
  return {
    id,
    name: nameOfId(id),
    key: reader.identity.keyOf(id),
    span: spanOf(node.name ?? node),
    kind,
    origin: reader.isSource ? 'source' : 'foreign',
    typeParameters: node.typeParameters?.map((each) => each.name.text) ?? [],
    bases,
    interfaces,
    properties: propertyNames(compiler, memberNodes),
    role: role ?? (marks.pointcuts && kind === 'class' ? 'component' : undefined),
    marks: name ? { ...marks, name } : marks,
    enablesCaching: own('EnableCaching')[0]?.span,
    imports: imports.filter((each) => each !== undefined),
    scans: scans.filter((each) => each !== undefined),
    ...([...imports, ...scans].includes(undefined) && { incomplete: true }),
    ...(access?.scope && { visibleIn: access.scope }),
    ...members,
    ...(classNode && reader.isSource && mixedOf(reader, classNode)),
    ...readForeignDecorators(reader, node, annotations),
    ...(classNode ? readAdvising(reader, annotations, id, '') : readTaggedAdvising(reader, node)),
  };
}

function readRole(
  reader: Reader,
  annotations: readonly Annotation[],
  kind: Declaration['kind'],
): { role?: Declaration['role']; name?: string } {
  const [first, second] = annotations.filter((each) => factsOf(each).role);
  if (!first) return {};
  if (second) misplace(reader, second, `cannot stand beside @${first.name}`, 'keep one of the two');
  const { role } = factsOf(first);
  // An abstract configuration can still be a base, and an abstract configurable class passes the role on.
  if (kind === 'abstract' && role === 'component') {
    misplace(
      reader,
      first,
      'cannot stand on an abstract class, which has no instances',
      'put it on each concrete subclass',
    );
    return {};
  }
  const [name] = argumentsOf(reader, first);
  return { role, name: name && textOf(reader, first, name) };
}

function readScans(reader: Reader, annotation: Annotation): (Declaration['scans'][number] | undefined)[] {
  if (annotation.args.length === 0) return [{ pattern: '.', span: annotation.span }];
  return argumentsOf(reader, annotation).map((value) => {
    const pattern = textOf(reader, annotation, value);
    const here = value.node.getSourceFile() === annotation.args[0]!.getSourceFile();
    return pattern ? { pattern, span: here ? spanOf(value.node) : annotation.span } : undefined;
  });
}

function readHeritage(reader: Reader, nodes: readonly Node[]): Pick<Declaration, 'bases' | 'interfaces'> {
  const { compiler } = reader;
  const bases: TypeRef[] = [];
  const interfaces: TypeRef[] = [];
  const flat = (type: TypeRef): readonly TypeRef[] => (type.kind === 'intersection' ? type.members : [type]);
  for (const node of nodes) {
    for (const clause of (node as ts.InterfaceDeclaration).heritageClauses ?? []) {
      if (isClass(compiler, node) && node.getSourceFile().text.startsWith('extends', clause.getStart())) {
        const base = compiler.baseTypeOf(node);
        // A mixin's own class extends a type parameter; the class that uses the mixin lists the real base.
        const type = base && readBase(reader, typeRefOf(reader, base), clause.types[0]!);
        if (type) bases.push(...flat(type).filter((each) => each.kind === 'named'));
      } else {
        const written = clause.types.map((each) => asWritten(reader, typeRefOf(reader, compiler.typeAt(each)), each));
        interfaces.push(...written.flatMap(flat));
      }
    }
  }
  return { bases, interfaces };
}

function mixedOf(reader: Reader, node: ts.ClassLikeDeclaration): Pick<Declaration, 'mixed'> {
  const { compiler } = reader;
  const clause = node.heritageClauses?.find((each) => each.getText().startsWith('extends'));
  const base = clause?.types[0]?.expression;
  // A class that is named plainly has the type that it declares.
  if (
    !base ||
    compiler
      .symbolAt(base)
      ?.nodes()
      .some((each) => isClass(compiler, each))
  )
    return {};
  const mixed = readMixed(reader, base);
  return mixed.length > 0 ? { mixed } : {};
}

function newTargetsOf(compiler: Compiler, node: ts.ClassLikeDeclaration): number[] {
  const ends: number[] = [];
  if (!node.getText().includes('new.target')) return ends;
  for (const member of node.members.filter((each) => is(compiler, each, 'Constructor'))) {
    walk(member, (each) => {
      if (compiler.kind(each) === 'MetaProperty' && each.getText() === 'new.target') ends.push(each.end);
      const hasItsOwn = isClass(compiler, each) || (isFunction(compiler, each) && !is(compiler, each, 'ArrowFunction'));
      return each === member || !hasItsOwn;
    });
  }
  return ends;
}

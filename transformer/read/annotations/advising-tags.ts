import type ts from 'typescript';
import { report } from '../../diagnostics/report.js';
import { ANNOTATIONS } from '../../model/annotations.js';
import type { CacheAnnotation } from '../../model/caching/index.js';
import type { AdviceAnnotation } from '../../model/declarations.js';
import type { DeclarationId, Json } from '../../model/types.js';
import type { Declared, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { is } from '../syntax.js';
import { definedAs } from '../typing/defined.js';
import { isCacheKind, type Advising } from './advising.js';
import { isAdvice, misplace, refuse } from './decorators.js';
import { readDocTags, type DocTag } from './doc-tags.js';

/** Starts the id of an advice that a doc tag names, until the whole program shows which one is meant. */
export const TAGGED = 'tag#';

/** Reads the doc tags of an interface or of a method without a body, which cannot take decorators. */
export function readTaggedAdvising(reader: Reader, node: Node): Advising {
  const caching: CacheAnnotation[] = [];
  const advice: AdviceAnnotation[] = [];
  for (const tag of readDocTags(node)) {
    const { name, span, args } = tag;
    reader.tagsRead.add(span.start);
    if (isCacheKind(name)) caching.push(...readCacheTag(reader, tag, name));
    else if (name.startsWith('cache'))
      misplace(reader, tag, 'is not a tag that Prewire knows', `write @C${name.slice(1)}`);
    else if (!tag.inProse && (ANNOTATIONS.has(name) || isMarker(reader, node, name)))
      misplace(
        reader,
        tag,
        'has no effect as a doc tag',
        'put the decorator on the class or the method that implements this',
      );
    else {
      const id = importedAdvice(reader, node, name);
      if (id && !args) reader.diagnostics.push(report('not-static', span, { subject: `@${name}`, ...NOT_LITERAL }));
      // An empty literal stands for arguments that could not be read: a fault only if the tag turns out to be an advice.
      advice.push({ id: id ?? TAGGED + name, span, literal: args ? JSON.stringify(args[0] ?? {}) : '' });
    }
  }
  return { caching, advice };
}

/** A tag means what a decorator of its name would mean in that file. Where that is nothing, the whole program decides. */
function importedAdvice(reader: Reader, node: Node, name: string): DeclarationId | undefined {
  const declared = importedAs(reader, node, name);
  return declared && isAdvice(reader, declared) ? reader.identity.idOf(declared) : undefined;
}

function isMarker(reader: Reader, node: Node, name: string): boolean {
  const variables = (reader.isSource ? node.getSourceFile().statements : []).flatMap(
    (statement) => (statement as ts.VariableStatement).declarationList?.declarations ?? [],
  );
  const own = variables.find((each) => (each.name as ts.Identifier).text === name);
  const declared = own ? reader.identity.resolve(own.name) : importedAs(reader, node, name);
  return declared !== undefined && definedAs(reader, declared) === 'Marker';
}

function importedAs(reader: Reader, node: Node, name: string): Declared | undefined {
  const { compiler, identity } = reader;
  const bindings = (reader.isSource ? node.getSourceFile().statements : []).flatMap((statement) => {
    const named = is(compiler, statement, 'ImportDeclaration') && statement.importClause?.namedBindings;
    return named && is(compiler, named, 'NamedImports') ? named.elements.map((each) => each.name) : [];
  });
  const binding = bindings.find(({ text }) => text === name);
  return binding && identity.resolve(binding);
}

function readCacheTag(reader: Reader, { span, args }: DocTag, kind: CacheAnnotation['kind']): CacheAnnotation[] {
  const subject = `@${kind}`;
  if (!args) {
    reader.diagnostics.push(report('not-static', span, { subject, ...NOT_LITERAL }));
    return [];
  }
  const isObject = (value: Json | undefined) => typeof value === 'object' && value !== null && !Array.isArray(value);
  const [first = [], options = {}] = isObject(args[0]) ? [[], args[0]] : args;
  const names: unknown[] = [first].flat();
  if (!isObject(options) || !names.every((name) => typeof name === 'string')) {
    refuse(reader, subject, span, 'cache names, then an object of options');
    return [];
  }
  const entries = Object.entries(options!).map(([name, value]) => [name, { kind: 'static', value, span }]);
  return [{ kind, span, names, options: Object.fromEntries(entries) }];
}

/** Why a doc tag's arguments are refused. */
export const NOT_LITERAL = {
  expected: 'literals in a doc tag; for a function or a constant, put the decorator on the implementing method',
  reason: 'a doc tag holds only literals',
};

/** Reports cache tags where a decorator could stand, or where nothing would read them. */
export function refuseDocTags(reader: Reader, node: Node): void {
  for (const tag of readDocTags(node)) {
    if (isCacheKind(tag.name) && !tag.inProse) {
      reader.tagsRead.add(tag.span.start);
      misplace(
        reader,
        tag,
        'has no effect as a doc tag here',
        'write it as a decorator: tags are for the methods of interfaces and for abstract methods',
      );
    }
  }
}

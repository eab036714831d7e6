import { report } from '../diagnostics/report.js';
import type { CacheAnnotation, OptionValue } from '../model/caching.js';
import type { AdviceAnnotation } from '../model/declarations.js';
import type { DeclarationId, Json } from '../model/types.js';
import { keepArgument, misplace, PLACES, refuse, textsOf, type Annotation } from './annotations.js';
import { readResultShape } from './cache-signature.js';
import type { Node } from './compiler.js';
import { readDocTags, type DocTag } from './doc-tags.js';
import type { Reader } from './reader.js';
import { evaluate, toJson, type Static } from './static.js';
import { is, spanOf } from './syntax.js';

/** The cache annotations and the advice on one class or method. */
export interface Advising {
  readonly caching: readonly CacheAnnotation[];
  readonly advice: readonly AdviceAnnotation[];
}

/** Starts the id of an advice that a doc tag names, until the whole program shows which one is meant. */
export const TAGGED = 'tag#';

export function isCacheKind(name: string): name is CacheAnnotation['kind'] {
  return name === 'Cacheable' || name === 'CachePut' || name === 'CacheEvict' || name === 'CacheConfig';
}

/** Reads decorators. `member` is empty for the class itself. */
export function readAdvising(
  reader: Reader,
  annotations: readonly Annotation[],
  id: DeclarationId,
  member: string,
): Advising {
  const caching: CacheAnnotation[] = [];
  const advice: AdviceAnnotation[] = [];
  annotations.forEach((annotation, index) => {
    const { name, span, args } = annotation;
    const keep = (node: Node) =>
      keepArgument(reader, annotation, node, id, `prewire:${reader.identity.keyOf(id)}.${member}:${index}`);
    const spread = args.find((argument) => is(reader.compiler, argument, 'SpreadElement'));
    if (!annotation.advice && !isCacheKind(name)) return;
    if (spread) refuse(reader, `@${name}`, spanOf(spread), 'its arguments one by one, without a spread');
    else if (annotation.advice) advice.push({ id: annotation.advice, span, ...(args[0] && { holder: keep(args[0]) }) });
    else caching.push(readCacheDecorator(reader, annotation, keep));
  });
  return { caching, advice };
}

function readCacheDecorator(reader: Reader, annotation: Annotation, keep: (node: Node) => string): CacheAnnotation {
  const { compiler } = reader;
  const values = annotation.args.map((argument) => evaluate(compiler, argument));
  const at = values[0]?.kind === 'object' ? 0 : 1;
  const given = (value: Static | undefined) =>
    value?.kind === 'value' && value.value === undefined ? undefined : value;
  const [names, written] = [at === 1 ? given(values[0]) : undefined, given(values[at])];
  const options: [string, OptionValue][] = [];
  if (written && (written.kind !== 'object' || !written.complete)) {
    const whole: Static =
      written.kind === 'object'
        ? { kind: 'dynamic', node: written.node, reason: 'some of its properties are computed' }
        : written;
    refuse(reader, `@${annotation.name}`, whole, 'an object literal as its options');
  } else {
    for (const [name, value] of written?.properties ?? []) {
      if (!given(value)) continue;
      const json = toJson(value);
      const here = value.node.getSourceFile() === annotation.args[at]!.getSourceFile();
      const span = spanOf(here ? value.node : annotation.args[at]!);
      if (json !== undefined) options.push([name, { kind: 'static', value: json, span }]);
      else if (DECIDED_BY_BUILD.has(name)) refuse(reader, `@${annotation.name}`, value, `a constant as ${name}`);
      else {
        const isKey = name === 'key' || name === 'keyFromResult';
        const returns = isKey && readResultShape(compiler, reader.shapes, compiler.typeAt(value.node), value.node);
        options.push([
          name,
          { kind: 'runtime', holder: keep(annotation.args[at]!), span, ...(returns && { returns }) },
        ]);
      }
    }
  }
  return {
    kind: annotation.name as CacheAnnotation['kind'],
    span: annotation.span,
    names: names ? textsOf(reader, annotation, names) : [],
    options: Object.fromEntries(options),
  };
}

/** The options that choose beans or the shape of the wrapper. */
const DECIDED_BY_BUILD: ReadonlySet<string> = new Set([
  'cacheManager',
  'keyGenerator',
  'allEntries',
  'beforeInvocation',
  'sync',
]);

/** Reads the doc tags of an interface or of a method without a body, which cannot take decorators. */
export function readTaggedAdvising(reader: Reader, node: Node): Advising {
  const caching: CacheAnnotation[] = [];
  const advice: AdviceAnnotation[] = [];
  for (const tag of readDocTags(node)) {
    const { name, span, args } = tag;
    if (isCacheKind(name)) caching.push(...readCacheTag(reader, tag, name));
    else if (name.startsWith('cache'))
      misplace(reader, tag, 'is not a tag that Prewire knows', `write @C${name.slice(1)}`);
    else if (PLACES.has(name) && !tag.inProse)
      misplace(
        reader,
        tag,
        'has no effect as a doc tag',
        'put the decorator on the class or the method that implements this',
      );
    // An empty literal stands for arguments that could not be read: a fault only if the tag turns out to be an advice.
    else advice.push({ id: TAGGED + name, span, literal: args ? JSON.stringify(args[0] ?? {}) : '' });
  }
  return { caching, advice };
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
      misplace(
        reader,
        tag,
        'has no effect as a doc tag here',
        'write it as a decorator: tags are for the methods of interfaces and for abstract methods',
      );
    }
  }
}

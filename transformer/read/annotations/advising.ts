import type { CacheAnnotation, OptionValue } from '../../model/caching/index.js';
import type { AdviceAnnotation } from '../../model/declarations.js';
import type { DeclarationId } from '../../model/types.js';
import { readKeyText } from '../caching/key-expression.js';
import { readResultShape } from '../caching/signature.js';
import type { Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { evaluate, toJson, type Static } from '../static.js';
import { is, spanOf } from '../syntax.js';
import { keepArgument, refuse, textsOf, type Annotation } from './decorators.js';

/** The cache annotations and the advice on one class or method. */
export interface Advising {
  readonly caching: readonly CacheAnnotation[];
  readonly advice: readonly AdviceAnnotation[];
}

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
        const isCompared = name === 'key' || name === 'keyFromResult' || name === 'each' || name === 'tags';
        const returns = isCompared && readResultShape(compiler, reader.shapes, compiler.typeAt(value.node), value.node);
        if (name === 'each' && !returns && compiler.print(compiler.typeAt(value.node)) === 'boolean') {
          refuse(reader, `@${annotation.name}`, value, 'a function or a constant as each');
          continue;
        }
        const text = name === 'key' && here && readKeyText(compiler, value.node);
        options.push([
          name,
          {
            kind: 'runtime',
            holder: keep(annotation.args[at]!),
            span,
            ...(returns && { returns }),
            ...(text && { written: text }),
          },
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

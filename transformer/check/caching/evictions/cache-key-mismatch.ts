import type { Diagnostic } from '../../../diagnostics/diagnostic.js';
import { report } from '../../../diagnostics/report.js';
import { batchOf, entrySignature, signalPositions } from '../../../model/caching/entries.js';
import type { Shape } from '../../../model/caching/index.js';
import { canonicalNodes } from '../../../model/caching/shape-nodes.js';
import { groupBy } from '../../../model/groups.js';
import type { Model } from '../../../model/program.js';
import { annotationsElsewhere } from '../annotations.js';
import { createKeyReader, type Key } from '../keys.js';
import { mayFit } from '../may-fit.js';
import { byCache, oncePerPlace, type Usage } from '../usages.js';
import { unequalKeys } from './unequal-keys.js';

/** A cache that is read by more types of key than this gets the benefit of the doubt, which keeps the check linear. */
const MAX_READERS = 200;
const MAX_NOTES = 3;

/** An eviction or a put that can never name an entry that is read, or that is unlikely to. */
export function cacheKeyMismatch(model: Model, all: readonly Usage[]): Diagnostic[] {
  let elsewhere: ReadonlyMap<string, readonly { key: Key }[]> | undefined;
  const diagnostics = byCache(all).flatMap(({ cache, usages }) => {
    const writers = usages.filter(
      ({ operation, key, variant }) => operation.kind !== 'Cacheable' && key && variant.expected,
    );
    if (writers.length === 0) return [];
    const reading = usages.filter(({ operation }) => operation.kind === 'Cacheable');
    const readers = [...groupBy(reading, ({ key }) => [JSON.stringify(key!.shape.nodes)]).values()].map(
      ([one]) => one!,
    );
    if (readers.length === 0 || readers.length > MAX_READERS) return [];

    return writers.flatMap((writer) => {
      const reaches = ({ key }: { key?: Key }) => mayFit(writer.key!.shape, key!.shape, true);
      const near = readers.filter(reaches);
      const unequal = near.length > 0 && !isCovered(writer) ? unequalKeys(writer, near) : [];
      if (near.length > 0 && unequal.length === 0) return [];
      const others = (elsewhere ??= readersElsewhere(model, all)).get(cache) ?? [];
      if (others.length > MAX_READERS || others.some(reaches)) return [];
      if (near.length > 0) return unequal;
      const facts = {
        method: writer.label,
        evicts: writer.operation.kind === 'CacheEvict',
        cache,
        key: writer.key!.shape.text,
        example: example(writer, readers[0]!),
      };
      const notes = readers.slice(0, MAX_NOTES).map(({ label, span, key }) => ({
        text: `read in ${label}`,
        span,
        detail: `by ${key!.shape.text}`,
      }));
      return [report('cache-key-mismatch', writer.span, facts, { notes })];
    });
  });
  return oncePerPlace(diagnostics);
}

/** Whether the method has other ways to the entries that this key misses: tags, or more annotations on the cache. */
function isCovered({ operation, advised }: Usage): boolean {
  const sharesCache = ({ names }: Usage['operation']) =>
    names.length === 0 || names.some((name) => operation.names.includes(name));
  const others = advised.operations.filter((other) => other !== operation && other.kind === 'CacheEvict');
  return (operation.kind === 'CacheEvict' && operation.options.tags !== undefined) || others.some(sharesCache);
}

/** By cache name, the readers that this plan leaves out: those of another profile, or replaced by a test double. */
function readersElsewhere(model: Model, usages: readonly Usage[]): Map<string, { key: Key }[]> {
  const keyOf = createKeyReader();
  const readers = annotationsElsewhere(model, usages).flatMap(({ annotation, method, signature }) =>
    signature && annotation.kind === 'Cacheable'
      ? { names: annotation.names, key: keyOf(annotation, method.parameters, entrySignature(annotation, signature))! }
      : [],
  );
  return groupBy(readers, ({ names }) => names);
}

/** A key function that gives the reader's parameters, where the writer has a parameter or a field of each one's name. */
function example(writer: Usage, reader: Usage): string | undefined {
  const { parameters } = writer.advised.method;
  const wanted = reader.advised.method.parameters;
  const signals = signalPositions(reader.signature);
  if (batchOf(reader.operation) || batchOf(writer.operation)) return undefined;
  if (reader.key!.custom || [...parameters, ...wanted].some(({ name, rest }) => rest || !isName(name)))
    return undefined;
  let used = 0;
  const values = wanted.flatMap(({ name }, position) => {
    if (signals.includes(position)) return [];
    const fits = (shape: Shape) => mayFit(shape, reader.signature.parameters[position]!, true);
    for (const [at, parameter] of parameters.entries()) {
      const shape = writer.signature.parameters[at]!;
      const root = shape.nodes[0]!;
      const field = root.kind === 'object' ? root.fields.find((other) => other.name === name) : undefined;
      const isItself = parameter.name === name && fits(shape);
      if (!isItself && !(field && fits({ text: name, nodes: canonicalNodes(shape.nodes, field.type) }))) continue;
      used = Math.max(used, at + 1);
      return isItself ? name : `${parameter.name}.${name}`;
    }
    return undefined;
  });
  if (values.includes(undefined)) return undefined;
  const result = values.length > 1 ? `[${values.join(', ')}]` : (values[0] ?? 'undefined');
  return `key: (${parameters
    .slice(0, used)
    .map(({ name }) => name)
    .join(', ')}) => ${result}`;
}

function isName(text: string): boolean {
  return /^[\p{ID_Continue}$]+$/u.test(text);
}

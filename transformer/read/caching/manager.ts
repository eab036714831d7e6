import type ts from 'typescript';
import type { CacheFacts, ManagerFacts } from '../../model/caching/index.js';
import type { Span } from '../../model/types.js';
import { toJson, type Static } from '../static.js';
import { spanOf, walk } from '../syntax.js';

/**
 * What the options of a `memoryCaches(...)` or `redisCaches(...)` call show. Whatever cannot be evaluated is taken at
 * its most permissive, so that no check refuses a program on a guess.
 */
export function readManagerOptions(store: 'memory' | 'redis', span: Span, written: Static | undefined): ManagerFacts {
  const options = written && settled(written);
  const listed = property(options, 'caches');
  const defaults = property(options, 'defaults');
  const entries = listed !== 'unknown' && listed?.kind === 'object' ? listed : undefined;
  const caches = [...(entries?.properties ?? [])].map(([name, cache]) => ({ name, ...factsOf(cache) }));
  const lifetimes = [...(entries?.properties.values() ?? []), defaults].flatMap((cache) =>
    ['ttl', 'loadTimeout'].flatMap((option) => {
      const given = property(cache, option);
      if (given === 'unknown' || given?.kind !== 'value') return [];
      return [{ value: toJson(given) ?? null, span: spanOf(given.node), ...(option !== 'ttl' && { option }) }];
    }),
  );
  const facts = { store, span, ...(lifetimes.length > 0 && { lifetimes }) };
  if (listed && !entries?.complete) return { ...facts, defaults: factsOf('unknown') };
  return { ...facts, ...(entries && { caches }), ...(defaults && { defaults: factsOf(defaults) }) };
}

/** A property's value; nothing where it is certainly absent. */
function property(object: Static | 'unknown' | undefined, name: string): Static | 'unknown' | undefined {
  if (object === undefined) return undefined;
  if (object === 'unknown' || object.kind === 'dynamic') return 'unknown';
  if (object.kind !== 'object') return undefined;
  const value = object.properties.get(name);
  if (!value) return object.complete ? undefined : 'unknown';
  return value.kind === 'value' && value.value === undefined ? undefined : value;
}

/** Whether an object is the first value of a name that its file goes on to add to: `caches[name] = { ttl }`. */
function mayChange({ node }: Static): boolean {
  // With `as` or `satisfies`, the declaration is one level further up.
  const holder = (node.parent as ts.AsExpression).expression === node ? node.parent.parent : node.parent;
  const name = (holder as ts.VariableDeclaration).name?.getText();
  // A property of an enclosing literal changes only if that literal does.
  if (name === undefined || (holder.parent as ts.ObjectLiteralExpression).properties) return false;
  let changes = false;
  walk(node.getSourceFile(), (part) => {
    const {
      left,
      operatorToken,
      expression,
      arguments: args,
    } = part as Partial<ts.BinaryExpression> & Pick<Partial<ts.CallExpression>, 'expression' | 'arguments'>;
    const assigned = /^(?:\?\?|\|\|)?=$/.test(operatorToken?.getText() ?? '') ? left : undefined;
    const target = assigned ?? (args && expression?.getText() === 'Object.assign' ? args[0] : undefined);
    changes ||=
      target
        ?.getText()
        .split(/[^\w$#]+/)
        .includes(name) ?? false;
  });
  return changes;
}

/** The options, with every object that may change taken for unknown. */
function settled(value: Static): Static {
  if (value.kind !== 'object') return value;
  if (mayChange(value)) return { kind: 'dynamic', node: value.node, reason: 'it is changed later' };
  return { ...value, properties: new Map([...value.properties].map(([name, part]) => [name, settled(part)])) };
}

function factsOf(options: Static | 'unknown'): CacheFacts {
  return { hasCodec: property(options, 'codec') !== undefined, hasTtl: property(options, 'ttl') !== undefined };
}

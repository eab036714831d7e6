import type { Compiler, Kind, Type, TypeView } from '../../read/compiler.js';

/** The names of a compiler's node kinds by number, without range markers such as `FirstStatement`. */
export function kindNames(syntaxKind: object): Kind[] {
  const names: Kind[] = [];
  for (const [name, value] of Object.entries(syntaxKind)) {
    if (typeof value === 'number' && !/^(First|Last)[A-Z]/.test(name)) names[value] ??= name as Kind;
  }
  return names;
}

const intrinsics = {
  Any: 'any',
  Unknown: 'unknown',
  String: 'string',
  TemplateLiteral: 'string',
  StringMapping: 'string',
  Number: 'number',
  Boolean: 'boolean',
  BigInt: 'bigint',
  BigIntLiteral: 'bigint',
  ESSymbol: 'symbol',
  UniqueESSymbol: 'symbol',
  Null: 'null',
  Undefined: 'undefined',
  Void: 'void',
  Never: 'never',
  NonPrimitive: 'object',
} as const;

/** Names the intrinsic that a type's flags stand for. Types that no JSON literal can spell are widened. */
export function intrinsicNames(
  typeFlags: Readonly<Record<keyof typeof intrinsics, number>>,
): (flags: number) => string | undefined {
  const masks = Object.entries(intrinsics).map(([flag, name]) => ({
    mask: typeFlags[flag as keyof typeof intrinsics],
    name,
  }));
  return (flags) => masks.find(({ mask }) => flags & mask)?.name;
}

/** Remembers each answer, `undefined` included. */
export function memoise<Key, Value>(answer: (key: Key) => Value): (key: Key) => Value {
  const answers = new Map<Key, Value>();
  return (key) => {
    let value = answers.get(key);
    if (value === undefined && !answers.has(key)) answers.set(key, (value = answer(key)));
    return value as Value;
  };
}

/**
 * Puts a union's members in an order of our own. Before version 7, TypeScript lists them in the order in which it
 * happened to meet them, which differs between a cold build and a rebuild.
 */
export function inStableOrder(members: readonly Type[], compiler: Pick<Compiler, 'view' | 'print'>): Type[] {
  const rank = (type: Type): string => {
    const view: TypeView = compiler.view(type);
    if (view.kind === 'intrinsic') return `${view.name === 'null' || view.name === 'undefined' ? 3 : 0}${view.name}`;
    if (view.kind === 'literal') return `1${typeof view.value} ${view.value}`;
    return `2${view.kind === 'instance' && view.args.length === 0 ? view.declared.name : compiler.print(type)}`;
  };
  return members
    .map((type) => ({ type, rank: rank(type) }))
    .toSorted((a, b) => (a.rank < b.rank ? -1 : a.rank > b.rank ? 1 : 0))
    .map(({ type }) => type);
}

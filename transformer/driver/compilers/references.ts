/** What a name in a decorated signature stands for, which decides its `design:` metadata and takes a whole program to tell. */
import type TypeScript from 'typescript';
import type { Node } from '../../read/compiler.js';
import { emitResolverOf, saysType, type ReferenceKind, type Ts } from '../typescript-internals.js';
import { inBatches, type Ast, type NativeModules, type Request, type Sync } from './native-api.js';

/** A type's name, with the class in whose scope `tsc` looks it up. */
export interface Reference {
  readonly name: TypeScript.EntityName;
  readonly scope: Node;
}

export interface Described {
  readonly kind: ReferenceKind;
  /** Whether the name starts with an imported value, whose import `tsc` then keeps. */
  readonly loads: boolean;
}

export function rootOf(name: TypeScript.EntityName): TypeScript.Identifier {
  return 'left' in name && name.left ? rootOf(name.left) : (name as TypeScript.Identifier);
}

/** Asks TypeScript 6's own emitter. */
export function describeClassic(
  ts: typeof TypeScript,
  program: TypeScript.Program,
  { name, scope }: Reference,
): Described {
  const checker = program.getTypeChecker();
  const kind = emitResolverOf(checker).getTypeReferenceSerializationKind(name, scope);
  const { Alias, Value, ConstEnum } = ts.SymbolFlags;
  const root = checker.resolveName(rootOf(name).text, scope, Alias, true);
  const isImported = root !== undefined && (root.flags & Alias) !== 0 && !saysType(checker, root);
  return {
    kind: (ts as Ts).TypeReferenceSerializationKind[kind]!,
    loads: isImported && (checker.getAliasedSymbol(root).flags & Value & ~ConstEnum) !== 0,
  };
}

/** TypeScript 7's API does not reach its emitter, so this asks the checker what the emitter asks, in the same order. */
export function describeNative(
  { sync: { SignatureKind, SymbolFlags, TypeFlags }, ast: { SyntaxKind } }: NativeModules,
  api: Sync.API,
  program: Sync.Program,
  references: readonly Reference[],
): Described[] {
  const { checker } = program.getProject();
  const has = (symbol: Sync.Symbol | undefined, flags: number) => ((symbol?.flags ?? 0) & flags) !== 0;
  const symbolAt = (node: Node) =>
    checker.getSymbolAtLocation.gen(node as unknown as Ast.Node) as Request<Sync.Symbol | undefined>;

  /** Follows imports and re-exports, and notes whether one of them says `type`. */
  function* follow(node: Node): Request<{ symbol?: Sync.Symbol; isImported: boolean; isTypeOnly: boolean }> {
    let symbol = yield* symbolAt(node);
    const isImported = has(symbol, SymbolFlags.Alias);
    let isTypeOnly = false;
    for (const seen = new Set(); symbol && has(symbol, SymbolFlags.Alias) && !seen.has(symbol);) {
      seen.add(symbol);
      type Link = { isTypeOnly?: boolean; phaseModifier?: number; parent?: Link };
      for (let link = (yield* symbol.declarations[0]!.resolve.gen()) as Link | undefined; link; link = link.parent)
        isTypeOnly ||= link.isTypeOnly === true || link.phaseModifier === SyntaxKind.TypeKeyword;
      symbol = yield* checker.getImmediateAliasedSymbol.gen(symbol);
    }
    return { symbol, isImported, isTypeOnly };
  }

  function* kindOf(symbol: Sync.Symbol | undefined, isTypeOnly: boolean): Request<ReferenceKind> {
    const unknown = isTypeOnly ? 'ObjectType' : 'Unknown';
    if (!symbol || !has(symbol, SymbolFlags.Type)) return unknown;
    if (has(symbol, SymbolFlags.Value)) {
      const constructs = yield* checker.getSignaturesOfType.gen(
        yield* checker.getTypeOfSymbol.gen(symbol),
        SignatureKind.Construct,
      );
      if (constructs.length > 0) return isTypeOnly ? 'TypeWithCallSignature' : 'TypeWithConstructSignatureAndValue';
    }
    const type = yield* checker.getDeclaredTypeOfSymbol.gen(symbol);
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown)) return 'ObjectType';
    for (const [kind, target] of primitives) if (yield* checker.isTypeAssignableTo.gen(type, target)) return kind;
    if ((yield* checker.isTupleType.gen(type)) || (yield* checker.isArrayType.gen(type))) return 'ArrayLikeType';
    const calls = type.flags & TypeFlags.Object ? yield* checker.getSignaturesOfType.gen(type, SignatureKind.Call) : [];
    return calls.length > 0 ? 'TypeWithCallSignature' : 'ObjectType';
  }

  const primitives = [
    ['VoidNullableOrNeverType', checker.getVoidType()],
    ['VoidNullableOrNeverType', checker.getNullType()],
    ['BooleanType', checker.getBooleanType()],
    ['NumberLikeType', checker.getNumberType()],
    ['BigIntLikeType', checker.getBigIntType()],
    ['StringLikeType', checker.getStringType()],
    ['ESSymbolType', checker.getESSymbolType()],
  ] as const;

  return inBatches(api, references, function* ({ name, scope }): Request<Described> {
    const named = yield* follow(name);
    const root = rootOf(name) === name ? named : yield* follow(rootOf(name));
    // From the class's scope, a method's own type parameters cannot be seen.
    const owner =
      has(named.symbol, SymbolFlags.TypeParameter) && (yield* named.symbol!.declarations[0]!.resolve.gen())?.parent;
    const isHidden = owner && (owner.parent as unknown) === scope;
    return {
      kind: isHidden ? 'Unknown' : yield* kindOf(named.symbol, named.isTypeOnly || root.isTypeOnly),
      loads: root.isImported && !root.isTypeOnly && has(root.symbol, SymbolFlags.Value & ~SymbolFlags.ConstEnum),
    };
  });
}

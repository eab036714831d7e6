import type { Asking } from '../../model/ledger.js';
import type { Compiler, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { readAliases } from '../sites.js';
import { is, isClass, isFunction, spanOf } from '../syntax.js';
import type { Mentions } from './survey.js';

const ALIASES = ['Named', 'Value'] as const;

/** Lists the uses of `Named` and `Value` that need a site to take effect. */
export function readAskings(reader: Reader, { aliases, fields }: Mentions): Asking[] {
  const { compiler, identity } = reader;
  // Their faults are reported where they are read as sites.
  const quiet: Reader = { ...reader, diagnostics: [] };
  const asking = (alias: Asking['alias'], name: string | undefined, node: Node, place: Asking['place']): Asking[] => {
    let outer: Node | undefined = node;
    while (outer && !isClass(compiler, outer)) outer = outer.parent;
    const holder = outer && { id: identity.idOfNode(outer) };
    return name
      ? [{ alias, name: alias === 'Value' ? name.split(':')[0]! : name, span: spanOf(node), place, holder }]
      : [];
  };

  const written = aliases.flatMap((node) => {
    const alias = ALIASES.find((each) => each === identity.apiName(compiler.symbolAt(node.typeName)));
    if (!alias) return [];
    let whole: Node = node;
    while (isPartOfType(compiler, whole.parent)) whole = whole.parent;
    const isReached = readAliases(quiet, whole)[alias] !== undefined;
    const place = placeOf(compiler, whole.parent);
    if (isReached && place === 'passed-on') return [];
    return asking(alias, readAliases(quiet, node)[alias], node, place === 'passed-on' || !isReached ? 'nested' : place);
  });
  const hidden = fields.flatMap(({ type }) => {
    if (aliases.some((node) => type!.pos <= node.pos && node.end <= type!.end)) return [];
    const found = readAliases(quiet, type!);
    return ALIASES.flatMap((alias) => asking(alias, found[alias], type!, 'field'));
  });
  return [...written, ...hidden];
}

function isPartOfType(compiler: Compiler, node: Node): boolean {
  return /^(?!Function|Constructor|Mapped|Conditional)\w+Type$|^Type(Reference|Operator)$/.test(compiler.kind(node));
}

/** An alias, a base's type argument and a type parameter's default hand the type on, to sites elsewhere. */
function placeOf(compiler: Compiler, owner: Node): Asking['place'] | 'passed-on' {
  if (/^(TypeAliasDeclaration|ExpressionWithTypeArguments|TypeParameter)$/.test(compiler.kind(owner)))
    return 'passed-on';
  if (is(compiler, owner, 'PropertyDeclaration')) return 'field';
  if (is(compiler, owner, 'Parameter')) return 'parameter';
  if (compiler.kind(owner) === 'PropertySignature') return 'nested';
  return isFunction(compiler, owner) ? 'result' : 'other';
}

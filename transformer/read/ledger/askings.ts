import type ts from 'typescript';
import type { Asking } from '../../model/ledger.js';
import type { Compiler, Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { is, isClass, isFunction, modifiersOf, spanOf } from '../syntax.js';
import { readAliases } from '../typing/aliases.js';
import type { Mentions } from './survey.js';

const ALIASES = ['Named', 'Value'] as const;

/** Lists the uses of `Named`, `Value` and `Arg` that need a site to take effect. */
export function readAskings(reader: Reader, { aliases, fields }: Mentions): Asking[] {
  const { compiler, identity } = reader;
  // Their faults are reported where they are read as sites.
  const quiet: Reader = { ...reader, diagnostics: [] };
  const asking = (alias: Asking['alias'], name: string | undefined, node: Node, place: Asking['place']): Asking[] => {
    let outer: Node | undefined = node;
    while (outer && !isClass(compiler, outer)) outer = outer.parent;
    const field =
      place === 'unset' ? (wholeType(compiler, node).parent as ts.PropertyDeclaration).name.getText() : undefined;
    const holder = outer && { id: identity.idOfNode(outer) };
    return name
      ? [{ alias, name: alias === 'Value' ? name.split(':')[0]! : name, span: spanOf(node), place, field, holder }]
      : [];
  };

  const written = aliases.flatMap((node) => {
    const api = identity.apiName(compiler.symbolAt(node.typeName));
    const whole = wholeType(compiler, node);
    if (api === 'Arg') {
      // Elsewhere, as among the arguments of a `Factory`, it only repeats what the bean takes.
      const at = placeOf(compiler, whole.parent);
      const isSite = (at === 'unset' || at === 'parameter') && readAliases(quiet, whole).Arg;
      return isSite ? asking(api, node.getText(), node, at) : [];
    }
    const alias = ALIASES.find((each) => each === api);
    if (!alias) return [];
    const isReached = readAliases(quiet, whole)[alias] !== undefined;
    const place = placeOf(compiler, whole.parent);
    if (isReached && place === 'passed-on') return [];
    return asking(alias, readAliases(quiet, node)[alias], node, place === 'passed-on' || !isReached ? 'nested' : place);
  });
  const hidden = fields.flatMap(({ type }) => {
    if (aliases.some((node) => type!.pos <= node.pos && node.end <= type!.end)) return [];
    const found = readAliases(quiet, type!);
    return ALIASES.flatMap((alias) =>
      asking(alias, found[alias], type!, fieldOf(compiler, type!.parent as ts.PropertyDeclaration)),
    );
  });
  return [...written, ...hidden];
}

const PART_OF_TYPE = /^(?!Function|Constructor|Mapped|Conditional)\w+Type$|^Type(Reference|Operator)$/;

function wholeType(compiler: Compiler, node: Node): Node {
  while (PART_OF_TYPE.test(compiler.kind(node.parent))) node = node.parent;
  return node;
}

/** An alias and a type parameter's default hand the type on, to sites elsewhere. */
function placeOf(compiler: Compiler, owner: Node): Asking['place'] | 'passed-on' {
  if (/^(TypeAliasDeclaration|TypeParameter)$/.test(compiler.kind(owner))) return 'passed-on';
  if (compiler.kind(owner) === 'ExpressionWithTypeArguments') return 'base';
  if (is(compiler, owner, 'PropertyDeclaration')) return fieldOf(compiler, owner);
  if (is(compiler, owner, 'Parameter')) return 'parameter';
  if (compiler.kind(owner) === 'PropertySignature') return 'nested';
  return isFunction(compiler, owner) ? 'result' : 'other';
}

function fieldOf(compiler: Compiler, field: ts.PropertyDeclaration): Asking['place'] {
  const isDecorated = modifiersOf(field).some((each) => is(compiler, each, 'Decorator'));
  if (isDecorated || field.initializer) return 'field';
  const afterUses = field.parent.getText().split(`.${field.name.getText()}`).slice(1);
  return afterUses.some((text) => /^\s*(\?\?|\|\|)?=(?!=)/.test(text)) ? 'field' : 'unset';
}

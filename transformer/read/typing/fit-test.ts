import type ts from 'typescript';
import type { FitTest, Typed } from '../../model/fit.js';
import { fileOfId, nameOfId } from '../../model/type-refs.js';
import type { DeclarationId, Span } from '../../model/types.js';
import type { Compiler, Node, Type } from '../compiler.js';
import { createIdentity } from '../identity.js';
import { is, isClass, walk } from '../syntax.js';
import { misfitOf } from './misfit.js';
import { presentTypes } from './types.js';

/** Finds the type checker's own types again, by their place or else by their declaration, and compares them. */
export function createFitTest(compiler: Compiler): FitTest {
  const identity = createIdentity(compiler);

  /** A library's sites are in files that the program lacks. */
  function nodeAt({ file, start, end }: Span): Node | undefined {
    let node: Node | undefined = compiler.sourceFile(file);
    do node = node?.forEachChild((child) => (child.pos <= start && end <= child.end ? child : undefined));
    while (node && (node.getStart() !== start || node.end !== end || node.parent === node.getSourceFile()));
    return node;
  }

  function declaredAs(id: DeclarationId): Type | undefined {
    const source = fileOfId(id).includes('/') ? compiler.sourceFile(fileOfId(id)) : undefined;
    let found: Node | undefined;
    if (source) {
      walk(source, (node) => {
        const isAlias = is(compiler, node, 'TypeAliasDeclaration');
        const declares = isAlias || isClass(compiler, node) || is(compiler, node, 'InterfaceDeclaration');
        if (declares && node.name?.text === nameOfId(id) && identity.idOfNode(node) === id)
          found = isAlias ? node.type : node;
        return !found;
      });
    }
    return found && compiler.typeAt(found);
  }

  function only(type: Type | undefined): Type | undefined {
    const [first, second] = type ? presentTypes(compiler, type) : [];
    return second ? type : first;
  }

  function partOf(whole: Type, part: Extract<Typed, { part: unknown }>['part']): Type | undefined {
    if (part === 'whole') return whole;
    const type = only(whole);
    const view = type && compiler.view(type);
    if (typeof part === 'number' && view?.kind === 'instance' && identity.idOf(view.declared) === 'prewire#Factory') {
      const args = view.args[1] && compiler.view(view.args[1]);
      return !args
        ? undefined
        : args.kind === 'tuple'
          ? args.members[part]
          : args.kind === 'array'
            ? args.element
            : undefined;
    }
    if (
      view?.kind === 'instance' &&
      /^(prewire#(Lazy|Provider|Factory)|lib#Promise)$/.test(identity.idOf(view.declared))
    )
      return partOf(view.args[0]!, part);
    if (part !== 'element') return part === 'bean' ? type : undefined;
    return view?.kind === 'array' ? view.element : view?.kind === 'instance' ? view.args[1] : undefined;
  }

  function typeOf(typed: Typed): Type | undefined {
    if ('call' in typed) {
      const options = (nodeAt(typed.call.span) as ts.CallExpression | undefined)?.arguments?.[1];
      const member = (type: Type | undefined, name: string) => type && only(compiler.propertyType(type, name));
      return member(member(only(options && compiler.typeAt(options)), 'replace'), typed.name);
    }
    const { type, written, part } = typed;
    const node = written && nodeAt(written);
    const found = node && partOf(compiler.typeAt(node), part);
    if (found && compiler.view(found).kind !== 'parameter') return found;
    return type.kind === 'named' ? declaredAs(type.id) : undefined;
  }

  return (given, wanted, isOptional) => {
    const [have, want] = [typeOf(given), typeOf(wanted)];
    if (!have || !want) return undefined;
    const values = isOptional ? presentTypes(compiler, have) : [have];
    return values.map((value) => misfitOf(compiler, value, want, 'call' in given)).find(Boolean);
  };
}

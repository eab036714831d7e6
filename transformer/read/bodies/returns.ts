import type { ManagerFacts } from '../../model/caching/index.js';
import type { Returned, Use } from '../../model/declarations.js';
import { typeKey } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { calleeOf } from '../annotations/decorators.js';
import { readManagerOptions } from '../caching/manager.js';
import type { Compiler, Node, Type } from '../compiler.js';
import type { Reader } from '../reader.js';
import { evaluate, isConstant } from '../static.js';
import { is, isClass, isFunction, isFunctionLiteral, modifiersOf, spanOf, unwrap } from '../syntax.js';
import {
  awaited,
  joinTimings,
  mayBeThenable,
  memberTiming,
  presentTypes,
  returnedBy,
  settledTypes,
  typeRefOf,
} from '../typing/types.js';
import { letsOut } from './escapes.js';
import { fixedFunction, readMade, sourceNodes } from './reached-code.js';
import { readUses } from './uses.js';

/** One thing that a function may return. A `bean` is one that exists already. */
type Result = {
  readonly kind: 'class' | 'unknown' | 'literal' | 'bean';
  readonly type: Type;
  readonly node?: Node;
  readonly escapes?: boolean;
  readonly manager?: ManagerFacts;
  readonly uses?: readonly Use[];
};

const CALLED_BY_PLAN = ['postProcessBeforeInitialization', 'postProcessAfterInitialization', 'invoke', 'getObject'];

/** Which of the methods that a plan calls some types have. */
export function calledMembers(compiler: Compiler, types: readonly Type[]): Returned['members'] {
  const objects = types.filter((type) => /^(instance|anonymous|intersection)$/.test(compiler.view(type).kind));
  return CALLED_BY_PLAN.flatMap((name) => {
    const timings = objects.flatMap((type) => memberTiming(compiler, type, name) ?? []);
    return timings.length ? [{ name, timing: joinTimings(timings) }] : [];
  });
}

/** Reads what a factory really returns, whatever it declares. Also gives the compiler's types of those results. */
export function readReturned(reader: Reader, method: Node): { returned: Returned; types: readonly Type[] } {
  const { compiler } = reader;
  const results = returnedBy(compiler, method).flatMap((expression) => resultsOf(reader, expression, [method]));
  // A factory that gives a promise runs any thenable that it returns.
  const settles = awaited(compiler, compiler.returnTypeOf(method)).timing === 'async';
  const typesOf = (some: readonly Result[]) => [
    ...new Set(
      some
        .flatMap(({ type }) => awaited(compiler, type).types)
        .flatMap((type) => (settles ? settledTypes(compiler, type) : type))
        .flatMap((type) => presentTypes(compiler, type)),
    ),
  ];
  const refs = (kind: Result['kind']): TypeRef[] => {
    const all = typesOf(results.filter((result) => result.kind === kind)).map((type) => typeRefOf(reader, type));
    return [...new Map(all.map((ref) => [typeKey(ref), ref])).values()];
  };
  const types = typesOf(results);
  const members = calledMembers(compiler, types);
  const managers = results.flatMap((result) => result.manager ?? []);
  const uses = [...new Set(results.flatMap((result) => (result.kind === 'class' && result.uses) || []))];
  const made = readMade(reader, method, new Set(results.flatMap(({ node }) => node ?? [])));
  const literal = results.some((result) => result.kind === 'literal');
  return {
    returned: {
      classes: refs('class'),
      unknown: refs('unknown'),
      literal,
      members,
      ...(uses.length > 0 && { uses }),
      ...(results.some(({ escapes }) => escapes) && { escapes: true }),
      ...(made.length > 0 && { made }),
      ...(managers.length > 0 && { managers }),
    },
    types,
  };
}

/** `path` starts with the factory, and holds the declarations that were followed from it. */
function resultsOf(reader: Reader, expression: Node, path: readonly Node[]): Result[] {
  const { compiler } = reader;
  const node = unwrap(compiler, expression);
  const inner = (part: Node) => resultsOf(reader, part, path);
  const result = (kind: Result['kind']): Result[] => [
    { kind, node, type: compiler.typeAt(kind === 'unknown' ? expression : node) },
  ];
  const follow = (declaration: Node, parts: readonly Node[]): Result[] => {
    if (declaration.getSourceFile() !== path[0]!.getSourceFile()) reader.volatile = true;
    if (path.includes(declaration) || path.length > 8 || parts.length === 0) return result('unknown');

    const found = parts.flatMap((part) => resultsOf(reader, part, [...path, declaration]));
    // Inside a generic or loosely typed helper, an unknown result says less than it does at the call.
    return found.some((each) => each.kind === 'unknown')
      ? [...found.filter((each) => each.kind !== 'unknown'), ...result('unknown')]
      : found;
  };

  if (is(compiler, node, 'AwaitExpression')) return inner(node.expression);
  // What a thenable gives, once it is run, does not show in the code that makes it.
  const isAwaited = awaited(compiler, compiler.returnTypeOf(path[0]!)).timing !== 'sync';
  if (isAwaited && mayBeThenable(compiler, compiler.typeAt(expression))) return result('unknown');
  if (is(compiler, node, 'ConditionalExpression')) return [...inner(node.whenTrue), ...inner(node.whenFalse)];
  if (is(compiler, node, 'BinaryExpression')) {
    const either = /^(QuestionQuestion|BarBar)Token$/.test(compiler.kind(node.operatorToken));
    return either ? [...inner(node.left), ...inner(node.right)] : result('unknown');
  }
  if (isFunctionLiteral(compiler, node) || /Literal|^(Template|True|False|Null)/.test(compiler.kind(node)))
    return result('literal');
  if (is(compiler, node, 'NewExpression')) {
    const callee = unwrap(compiler, node.expression);
    const declared = isClass(compiler, callee) ? undefined : reader.identity.resolve(callee);
    if (declared?.isBuiltIn) return result(/^(Promise|Proxy)$/.test(declared.name) ? 'unknown' : 'class');
    return result(
      isClass(compiler, callee) || declared?.nodes().some((each) => isClass(compiler, each)) ? 'class' : 'unknown',
    );
  }
  if (is(compiler, node, 'CallExpression')) {
    if (/^(Promise\.resolve|Object\.(freeze|seal|assign))$/.test(node.expression.getText()) && node.arguments[0])
      return inner(node.arguments[0]);
    const declared = reader.identity.resolve(node.expression);
    const api = reader.identity.apiName(declared);
    if (api === 'memoryCaches' || api === 'redisCaches') {
      const options = node.arguments[0] && evaluate(compiler, node.arguments[0]);
      const manager = readManagerOptions(api === 'memoryCaches' ? 'memory' : 'redis', spanOf(node), options);
      return [{ kind: 'literal', type: compiler.typeAt(node), manager }];
    }
    const declarations = sourceNodes(declared);
    if (declarations.some((each) => isBeanMethod(reader, each))) return result('bean');
    const called = declarations.map((each) => fixedFunction(reader, each)).find(Boolean);
    return called ? follow(called, returnedBy(compiler, called)) : result('unknown');
  }
  if (is(compiler, node, 'Identifier') || is(compiler, node, 'PropertyAccessExpression')) {
    if (node.getText() === 'undefined') return result('literal');
    const declared = compiler.symbolAt(node);
    const declaration = declared && !declared.isBuiltIn ? declared.nodes()[0] : undefined;
    if (declaration?.parent === path[0] && is(compiler, declaration!, 'Parameter')) return result('bean');
    if (declaration && isConstant(compiler, declaration) && declaration.initializer) {
      let home: Node | undefined = declaration;
      while (home && !isFunction(compiler, home)) home = home.parent;
      const uses = home ? readUses(reader, home, undefined, declared!.name).filter((use) => use.kind === 'member') : [];
      return follow(declaration, [declaration.initializer]).map((each) => ({
        ...each,
        uses: [...(each.uses ?? []), ...uses],
        escapes: each.escapes || !home || letsOut(compiler, home, declared!.name),
      }));
    }
  }
  return result('unknown');
}

function isBeanMethod({ compiler, identity }: Reader, node: Node): boolean {
  return modifiersOf(node).some(
    (each) =>
      is(compiler, each, 'Decorator') && identity.apiName(identity.resolve(calleeOf(compiler, each))) === 'Bean',
  );
}

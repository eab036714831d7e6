import type ts from 'typescript';
import type { ClassMention } from '../../model/declarations.js';
import type { NestClass, NestNeed } from '../../model/nest.js';
import { calleeOf } from '../annotations/decorators.js';
import type { Compiler, Node } from '../compiler.js';
import { importOf } from '../module/specifiers.js';
import { evaluate } from '../static.js';
import { fileOf, is, isClass, modifiersOf, parametersOf, spanOf, unwrap } from '../syntax.js';
import { classAt, scopeIn, type NestReading } from './mentions.js';

/** The class decorators of Nest's packages that stand for a class which Nest makes. */
const DECLARING = /^(?:Injectable|Controller|Catch|Module|Resolver|WebSocketGateway|Processor|Saga|\w+Handler)$/;

interface Call {
  /** As its package exports it. */
  readonly name: string;
  readonly args: readonly Node[];
}

function decoratorsOf(compiler: Compiler, node: Node): Call[] {
  return modifiersOf(node).flatMap((each) => {
    if (!is(compiler, each, 'Decorator')) return [];
    const callee = calleeOf(compiler, each);
    const call = unwrap(compiler, each.expression);
    const name = importOf(compiler, callee)?.path.at(-1) ?? callee.getText();
    return { name, args: is(compiler, call, 'CallExpression') ? call.arguments : [] };
  });
}

/** `nestFiles` import Nest, and `perRequest` are the tokens, as written, that differ from request to request. */
export function readNestClass(
  reading: NestReading,
  node: ts.ClassLikeDeclaration,
  nestFiles: ReadonlySet<string>,
  perRequest: ReadonlySet<string>,
): NestClass {
  const { compiler } = reading;
  if (!nestFiles.has(fileOf(node.getSourceFile()))) return { isDeclared: false, scope: 'singleton', needs: [] };
  const declaring = decoratorsOf(compiler, node).filter(({ name }) => DECLARING.test(name));
  const scope = declaring
    .flatMap(({ args }) => args)
    .map((each) => scopeIn(evaluate(compiler, each)))
    .find(Boolean);

  const needOf = (site: ts.ParameterDeclaration | ts.PropertyDeclaration, position?: number): NestNeed[] => {
    const injecting = decoratorsOf(compiler, site).find(({ name }) => name.startsWith('Inject'));
    if (!injecting && position === undefined) return [];
    const [given] = injecting?.args ?? [];
    // Such as `@InjectRepository(User)`, whose token is made from its argument.
    const isOpaque = injecting && injecting.name !== 'Inject';
    const token = isOpaque ? undefined : given ? classAt(reading, forwarded(compiler, given)) : typeOf(reading, site);
    return [
      {
        span: spanOf(site.name),
        position,
        token,
        isMarked: injecting !== undefined,
        isPerRequest: perRequest.has(given?.getText() ?? ''),
      },
    ];
  };
  const constructor = node.members.findLast((member) => is(compiler, member, 'Constructor'));
  return {
    isDeclared: declaring.length > 0,
    scope: scope ?? 'singleton',
    needs: [
      ...(constructor ? parametersOf(constructor) : []).flatMap(needOf),
      ...node.members.flatMap((member) => (is(compiler, member, 'PropertyDeclaration') ? needOf(member) : [])),
    ],
  };
}

/** The `X` of `forwardRef(() => X)`. */
function forwarded(compiler: Compiler, node: Node): Node {
  const [argument] = is(compiler, node, 'CallExpression') ? node.arguments : [];
  return argument && is(compiler, argument, 'ArrowFunction') ? argument.body : node;
}

/** The class that a site's type names, which is the token in its emitted metadata. */
function typeOf({ compiler, identity }: NestReading, { type }: { readonly type?: Node }): ClassMention | undefined {
  const name = type && is(compiler, type, 'TypeReference') ? type.typeName : undefined;
  const declared = name && compiler.symbolAt(name);
  if (!name || !declared || declared.isBuiltIn || !declared.nodes().some((each) => isClass(compiler, each)))
    return undefined;
  return { id: identity.idOf(declared), span: spanOf(name), imported: importOf(compiler, name) };
}

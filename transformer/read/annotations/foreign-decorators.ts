import type ts from 'typescript';
import type { ForeignDecorator } from '../../model/declarations.js';
import type { DecoratorLayout } from '../../model/layout.js';
import type { Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { is, modifiersOf, rangeOf, spanOf, unwrap } from '../syntax.js';
import { isCacheKind } from './advising.js';
import { calleeOf, type Annotation } from './decorators.js';

/** What other libraries have put on a class or a member. `annotations` are Prewire's, from the same node. */
export function readForeignDecorators(
  reader: Reader,
  node: Node,
  annotations: readonly Annotation[],
): { decorators?: ForeignDecorator[] } {
  const starts = annotations.filter(({ advice, name }) => advice || isCacheKind(name)).map(({ span }) => span.start);
  const decorators = foreignTo(reader, node).map((decorator): ForeignDecorator => {
    const span = spanOf(decorator);
    const earlier = starts.filter((start) => start < span.start).length;
    const position = earlier === starts.length ? 'below' : earlier === 0 ? 'above' : 'between';
    return { name: calleeOf(reader.compiler, decorator).getText(), span, position };
  });
  return decorators.length ? { decorators } : {};
}

/** Where those decorators stand. */
export function decoratorLayouts(reader: Reader, node: Node): { decorators?: DecoratorLayout[] } {
  const { compiler } = reader;
  const decorators = foreignTo(reader, node).map((decorator) => ({
    ...rangeOf(decorator),
    hasReceiver: is(compiler, unwrap(compiler, decorator.expression), 'PropertyAccessExpression'),
  }));
  return decorators.length ? { decorators } : {};
}

/** The node's annotations have been read, so each of Prewire's decorators is marked for erasure. */
function foreignTo({ compiler, erasures }: Reader, node: Node): ts.Decorator[] {
  return modifiersOf(node).filter(
    (each): each is ts.Decorator =>
      is(compiler, each, 'Decorator') && !erasures.findLast(({ end }) => end === each.end),
  );
}

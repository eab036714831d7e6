import type { Shape, ShapeNode } from '../../model/caching/index.js';
import { canonicalNodes, mapParts } from '../../model/caching/shape-nodes.js';
import type { Compiler, Type } from '../compiler.js';
import { readLayer, unknownLayer, type Layer } from './shape-layer.js';

/** Turns a compiler's types into plain data, and asks about each type once. */
export interface ShapeReader {
  shapeOf(type: Type): Shape;
  /** The shape of the union of some types, with `undefined` added or taken out if asked. */
  unionOf(types: readonly Type[], undefinedIs?: 'added' | 'removed'): Shape;
}

/** A generic type can unfold for ever, and one field can lead to a whole library's types. */
const limits = { types: 300, depth: 16, literals: 64 };

export function createShapeReader(compiler: Compiler): ShapeReader {
  const layers = new Map<Type, Layer>();
  const shapes = new Map<Type, Shape>();

  function layerOf(type: Type): Layer {
    let layer = layers.get(type);
    if (!layer) layers.set(type, (layer = widen(readLayer(compiler, type))));
    return layer;
  }

  /** A long list of literals, such as all country codes, counts as its primitive. */
  function widen(layer: Layer): Layer {
    if (layer.node.kind !== 'union' || layer.parts.length <= limits.literals) return layer;
    const nodes = layer.parts.map((part) => layerOf(part).node);
    const kind = (['string', 'number'] as const).find((name) => nodes.every((node) => node.kind === name));
    return kind ? { node: { kind }, parts: [] } : layer;
  }

  /** The roots come first. A level is read whole or not at all, so the cut does not depend on a union's order. */
  function explore(roots: readonly Type[]): ShapeNode[] {
    const types = [...roots];
    const positions = new Map(types.map((type, position) => [type, position]));
    const place = (type: Type): number => {
      if (!positions.has(type)) positions.set(type, types.push(type) - 1);
      return positions.get(type)!;
    };
    const nodes: ShapeNode[] = [];
    for (let depth = 0; nodes.length < types.length; depth++) {
      const fits = depth < limits.depth && types.length <= limits.types;
      for (const type of types.slice(nodes.length)) {
        const { node, parts } = fits ? layerOf(type) : unknownLayer;
        nodes.push(mapParts(node, (part) => place(parts[part]!)));
      }
    }
    return nodes;
  }

  function shapeOf(type: Type): Shape {
    let shape = shapes.get(type);
    if (!shape) {
      shape = { text: unionText([compiler.print(type)]), nodes: canonicalNodes(explore([type]), 0) };
      shapes.set(type, shape);
    }
    return shape;
  }

  function unionOf(types: readonly Type[], undefinedIs?: 'added' | 'removed'): Shape {
    const spread = (type: Type) => (layerOf(type).node.kind === 'union' ? layerOf(type).parts : [type]);
    const isUndefined = (type: Type) => layerOf(type).node.kind === 'undefined';
    const removes = undefinedIs === 'removed' && types.flatMap(spread).some(isUndefined);
    if (!removes && undefinedIs !== 'added' && new Set(types).size === 1) return shapeOf(types[0]!);

    const roots = [...new Set(removes ? types.flatMap(spread).filter((type) => !isUndefined(type)) : types)];
    const nodes = explore(roots);
    const members = [...roots.keys()];
    const texts = types.map((type) => compiler.print(type));
    if (undefinedIs === 'added') {
      members.push(nodes.push({ kind: 'undefined' }) - 1);
      texts.push('undefined');
    }
    const root = nodes.push({ kind: 'union', members }) - 1;
    return { text: unionText(texts, removes ? 'undefined' : undefined), nodes: canonicalNodes(nodes, root) };
  }

  return { shapeOf, unionOf };
}

/** Joins printed types, in an order that is the same on every compiler. */
function unionText(texts: readonly string[], without?: string): string {
  const members = new Set(texts.flatMap(splitUnion).filter((text) => text !== without));
  if (members.has('true') && members.has('false')) {
    members.add('boolean');
    members.delete('true');
    members.delete('false');
  }
  const last = ['null', 'undefined'].filter((text) => members.delete(text));
  return [...[...members].sort(), ...last].join(' | ') || 'never';
}

function splitUnion(text: string): string[] {
  const members: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"|`[^`]*`|=>| \| | \? |[<>(){}[\]]/g)) {
    if ('<({['.includes(token)) depth++;
    else if ('>)}]'.includes(token)) depth--;
    else if (depth > 0) continue;
    // What follows belongs to a function's result or to a conditional type.
    else if (token === '=>' || token === ' ? ') return [text];
    else if (token === ' | ') {
      members.push(text.slice(start, index));
      start = index + token.length;
    }
  }
  return [...members, text.slice(start)];
}

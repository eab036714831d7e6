import type { Declared, Type } from '../compiler.js';
import type { SharedReading } from '../reader.js';
import { isConstant } from '../static.js';

/** Whether a constant was made by `defineAdvice` or by `defineMarker`. */
export function definedAs(shared: SharedReading, declared: Declared): 'Advice' | 'Marker' | undefined {
  const { compiler, identity } = shared;
  if (declared.isBuiltIn || identity.apiName(declared)) return undefined;
  const node = declared.nodes()[0]!;
  return isConstant(compiler, node) ? decoratorKindOf(shared, compiler.typeAt(node)) : undefined;
}

/** The same, of a value's type. */
export function decoratorKindOf({ compiler, identity }: SharedReading, type: Type): 'Advice' | 'Marker' | undefined {
  const view = compiler.view(type);
  const name = view.kind === 'instance' && identity.apiName(view.declared);
  return name === 'Advice' || name === 'Marker' ? name : undefined;
}

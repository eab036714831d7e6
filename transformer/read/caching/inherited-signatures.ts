import type { Declaration } from '../../model/declarations.js';
import { instanceType, type Hierarchy } from '../../model/hierarchy.js';
import { hasAdvising, inheritedMethods } from '../../model/inheritance.js';
import type { Node } from '../compiler.js';
import type { SharedReading } from '../reader.js';
import { readCacheSignature } from './signature.js';

/** Adds the types of the cached methods. It runs last, since an annotation may be inherited from any file. */
export function withSignatures(
  shared: SharedReading,
  hierarchy: Hierarchy,
  declaration: Declaration,
  node: () => Node | undefined,
): Declaration {
  const lineage = hierarchy.lineage(instanceType(declaration));
  const cached = hasAdvising(lineage) ? inheritedMethods(lineage).filter(({ caching }) => caching.length > 0) : [];
  const at = cached.length > 0 && node();
  if (!at) return declaration;
  const { compiler, shapes } = shared;
  const type = compiler.typeAt(at);
  const signatures = cached.flatMap(({ owner, method }) => {
    const visible = !method.name.startsWith('#') || owner.id === declaration.id;
    const methodType = visible && compiler.propertyType(type, method.name);
    return methodType
      ? [{ method: method.name, signature: readCacheSignature(compiler, shapes, methodType, method.parameters) }]
      : [];
  });
  return { ...declaration, signatures };
}

import type { Declaration } from './declarations.js';
import type { Ancestor, Member } from './hierarchy.js';
import { hasAdvising, inheritedMethods } from './inheritance.js';

/** Whether another library's decorator can see a member: its own, or that of its class. */
export function isDecorated({ owner, method }: Member): boolean {
  // A #private @Bean method has another name in compiled code.
  if (method.name.startsWith('#')) return method.decorators !== undefined && !method.factory;
  const isOnPrototype = method.form === 'method' || method.form === 'generator';
  return method.decorators !== undefined || (isOnPrototype && owner.decorators !== undefined);
}

/** The members of a library's class that are built with a gate, whatever the plans that will use them. */
export function shippedGates(declaration: Declaration, lineage: readonly Ancestor[]): string[] {
  return (hasAdvising(lineage) ? inheritedMethods(lineage) : []).flatMap(({ body, caching, advice }) =>
    body?.owner === declaration && caching.length + advice.length > 0 && canHaveGate(body) && isDecorated(body)
      ? body.method.name
      : [],
  );
}

export function canHaveGate({ method }: Member): boolean {
  if (method.name.startsWith('#')) return method.decorators !== undefined && !method.factory;
  return method.form !== 'accessor' && !method.name.startsWith('[Symbol.');
}

import { AsyncLocalStorage } from 'node:async_hooks';

export const role = new AsyncLocalStorage<'admin' | 'guest'>();

/** A guard as libraries write them: it replaces the method. */
export function AdminOnly(): MethodDecorator {
  return (_target, name, descriptor: PropertyDescriptor) => {
    const method = descriptor.value;
    descriptor.value = async function (...args: unknown[]) {
      if (role.getStore() !== 'admin') throw new Error(`${String(name)} is for admins`);
      return method.apply(this, args);
    };
  };
}

import type { FieldFlow } from '../../../model/flows.js';
import type { Code } from './code.js';
import { contentsOf, elementsOf, type Instance, type Value, type Values } from './values.js';

export function declaredField(code: Code, { chain }: Instance, name: string): FieldFlow | undefined {
  return chain.flatMap((owner) => code.classOf(owner)?.fields ?? []).find((field) => field.name === name);
}

/** What an object's methods do to a field, between its making and its closing. */
function changesOf(code: Code, { chain, variant }: Instance, name: string) {
  const hooks = [...(variant?.inits ?? []), ...(variant?.destroys ?? [])].map(({ method }) => method.name);
  return chain
    .flatMap((owner) => code.classOf(owner)?.changes ?? [])
    .filter((change) => (change.name ?? name) === name && !hooks.includes(change.by));
}

/** Whether some code is seen to change a field, or a collection in it. Code outside the class is matched by name. */
export function isChanged(code: Code, instance: Instance, name: string): boolean {
  const values = instance.fields.get(name) ?? [];
  const changes = changesOf(code, instance, name);
  if (changes.some((change) => change.assigns && change.name)) return true;
  if (areGiven(values)) return false;
  const field = declaredField(code, instance, name);
  // `this.users.delete(id)` changes nothing of the object's own, unless the object made `users`.
  const isOwn = values.some(
    (value) => value.kind === 'list' || (value.kind === 'instance' && value.chain.length === 0),
  );
  if (changes.some((change) => isOwn || !change.name)) return true;
  return (field?.isPublic ?? true) && (isOwn || !field?.isReadonly) && code.changedProperties.has(name);
}

/** Whether a field can differ between two objects of one bean, or between two helpers that these hold. */
export function isState(code: Code, instance: Instance, name: string): boolean {
  if (isChanged(code, instance, name)) return true;
  const values = instance.fields.get(name);
  if (areGiven(values ?? [])) return false;
  const contents = contentsOf(values ?? []);
  if (contents.some(({ kind }) => kind === 'varying')) return true;
  if (values?.some((value) => (value.kind === 'list' || value.kind === 'instance') && value.isEmpty)) return true;
  const field = declaredField(code, instance, name);
  if (!field) return true;
  if (instance.bean?.hosted) return !values || (field.isPublic && !field.isReadonly);
  // An object that was made elsewhere may have been filled in any way.
  if (instance.bean?.source.kind === 'given') return field.isPublic || !values;
  return instance.bean !== undefined && field.isPublic && !field.isReadonly;
}

/** A module's object may change, but it does so for all who hold it. */
function areGiven(values: Values): boolean {
  const isGlobal = values.some((value) => (value.kind === 'list' || value.kind === 'instance') && value.global);
  return isGlobal || (values.length > 0 && values.every(isGiven));
}

/** Whether a value is the same for every object that holds it, or else is looked into by itself. */
function isGiven(value: Value): boolean {
  if (value.kind === 'list')
    return !value.opaque && value.items.length > 0 && elementsOf([value]).every(({ kind }) => kind === 'reference');
  return value.kind === 'instance' ? value.bean !== undefined : value.kind !== 'varying';
}

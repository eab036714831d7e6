import { only, type Instance, type Reached, type Tracer } from '../trace/index.js';
import { resolved } from '../trace/objects.js';
import { declaredField, isState } from '../trace/state.js';
import { contentsOf, isPrototype, isScoped, ofKind } from '../trace/values.js';

/** A field that differs between the objects of one bean, and the nearest code that reads it. */
export interface StateRead {
  /** Such as `this.basket.items`. */
  readonly path: string;
  /** The object that has the field, and the path to that. */
  readonly instance: Instance;
  readonly holder: string;
  readonly name: string;
  readonly reached: Reached<'field'>;
}

/** How far an object's helpers are followed, and theirs. */
const MAX_LEVELS = 4;

/** The state of an object, and of the helpers and prototypes that it alone holds, that some code reads. */
export function stateReads(tracer: Tracer, object: Instance, reached: readonly Reached[]): StateRead[] {
  if (isScoped(object.bean) && object.bean.marks.infrastructure) return [];
  const owned = ownedBy(tracer, object);
  const reads = new Map<string, StateRead>();
  for (const each of only(reached, 'field')) {
    const { instance, name: given } = each.fact;
    const holder = owned.get(instance);
    if (holder === undefined) continue;
    for (const name of given === undefined ? fieldsOf(tracer, instance) : [given]) {
      const path = `${holder}${accessOf(name)}`;
      if (!reads.has(path) && isState(tracer.code, instance, name))
        reads.set(path, { path, instance, holder, name, reached: each });
    }
  }
  return [...reads.values()];
}

export function fieldsOf({ code }: Tracer, { chain, fields }: Instance): string[] {
  const declared = chain.flatMap((owner) => code.classOf(owner)?.fields ?? []).map(({ name }) => name);
  return [...new Set([...declared, ...fields.keys()])].filter((name) => name !== '');
}

export function isPublic({ code }: Tracer, instance: Instance, name: string): boolean {
  return declaredField(code, instance, name)?.isPublic ?? !name.startsWith('#');
}

export function accessOf(name: string): string {
  return /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

function ownedBy(tracer: Tracer, object: Instance): Map<Instance, string> {
  const paths = new Map([[object, 'this']]);
  for (const [instance, path] of paths) {
    if (path.split('.').length > MAX_LEVELS) continue;
    for (const [name, values] of instance.fields) {
      const own = contentsOf(values).filter((value) => value.kind !== 'reference' || isPrototype(value.bean));
      for (const part of ofKind(resolved(tracer, own), 'instance')) {
        const isOwn = part.chain.length > 0 && !part.global && (!part.bean || isPrototype(part.bean));
        if (isOwn && !paths.has(part)) paths.set(part, path + accessOf(name));
      }
    }
  }
  return paths;
}

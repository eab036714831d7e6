import type { CacheAnnotation } from './caching/index.js';
import type { AdviceAnnotation } from './declarations.js';
import { memberKey, type Ancestor, type Member } from './hierarchy.js';

/** An instance method of a type, with the annotations that reach it. `owner` and `method` are the nearest declaration. */
export interface InheritedMethod extends Member {
  /** Whether a class of the lineage has its body as a method, which a subclass can wrap. */
  readonly onPrototype: boolean;
  /** The nearest declaration that a class of the lineage has code for. */
  readonly body?: Member;
  /** With `@CacheConfig` merged in. */
  readonly caching: readonly CacheAnnotation[];
  readonly advice: readonly AdviceAnnotation[];
  /** Whether `caching` comes from a class or an interface as a whole. */
  readonly covered: boolean;
  /** Every declaration of it, nearest first. */
  readonly declared: readonly Member[];
}

/** Whether any cache annotation or advice stands anywhere in a lineage. */
export function hasAdvising(lineage: readonly Ancestor[]): boolean {
  const advises = ({ caching, advice }: Pick<Member['method'], 'caching' | 'advice'>) =>
    caching.length + advice.length > 0;
  return lineage.some(({ declaration }) => advises(declaration) || declaration.methods.some(advises));
}

/** Whether an object of this lineage needs anything from a context, beyond its constructor's arguments. */
export function isAnnotated(lineage: readonly Ancestor[]): boolean {
  return (
    hasAdvising(lineage) ||
    lineage.some(
      ({ declaration: { fields, methods, role }, inherited }) =>
        inherited &&
        (role === 'configurable' || fields.length > 0 || methods.some((method) => method.lifecycle || method.markers)),
    )
  );
}

/**
 * Works out which annotations apply to each method. Caching, and each advice, is inherited separately: the nearest
 * declaration of the method that has it decides, else the nearest class that covers the method.
 */
export function inheritedMethods(lineage: readonly Ancestor[]): InheritedMethod[] {
  const byKey = new Map<string, Member[]>();
  const inheritedOwners = new Set(lineage.filter((each) => each.inherited).map((each) => each.declaration));
  for (const { declaration: owner } of lineage) {
    for (const method of owner.methods) {
      // Decorators belong to a class's code, which `implements` does not bring along. Doc tags belong to its contract.
      if (method.isStatic || !(method.isAbstract || inheritedOwners.has(owner))) continue;
      const key = memberKey(owner, method.name);
      byKey.set(key, [...(byKey.get(key) ?? []), { owner, method }]);
    }
  }
  const configOf = (declaration: Member['owner']) =>
    declaration.caching.find(
      ({ kind, options }) =>
        kind === 'CacheConfig' &&
        (inheritedOwners.has(declaration) || Object.values(options).every((each) => each.kind === 'static')),
    );
  const nearestConfig = lineage.map(({ declaration }) => configOf(declaration)).find(Boolean);

  return [...byKey.values()].map((declared): InheritedMethod => {
    // A field says nothing of parameters, so the method that it stands in for speaks for it.
    const nearest =
      declared.find(({ method }) => method.form !== 'field' && method.form !== 'property') ?? declared[0]!;
    const body = declared.find(({ owner, method }) => inheritedOwners.has(owner) && !method.isAbstract);
    const coverers = isCoverable(declared)
      ? lineage
          .filter(({ declaration, inherited }) =>
            declared.some(({ owner }) =>
              inherited
                ? owner.origin !== 'foreign' && inheritedOwners.has(owner)
                : declaration.kind === 'interface' && isWithin(lineage, declaration, owner),
            ),
          )
          .map(({ declaration }) => ({ owner: declaration, annotated: declaration, covered: true }))
      : [];
    const sources = [
      ...declared.map(({ owner, method }) => ({ owner, annotated: method, covered: false })),
      ...coverers,
    ];

    const operationsOf = ({ annotated }: (typeof sources)[number]) =>
      annotated.caching.filter((each) => each.kind !== 'CacheConfig');
    // What a field's function does with its arguments, and whether it gives a result, is not known.
    const isOpaque = declared.every(({ method }) => method.form === 'field');
    const cached = sources.find((source) => operationsOf(source).length > 0 && !isOpaque);
    const config = (cached && configOf(cached.owner)) ?? nearestConfig;
    const advice: AdviceAnnotation[] = [];
    for (const { annotated } of sources)
      advice.push(...annotated.advice.filter(({ id }) => !advice.some((each) => each.id === id)));
    const onPrototype = body !== undefined && body.method.form !== 'field' && body.method.form !== 'property';
    return {
      ...widened(onPrototype ? body : nearest, declared),
      onPrototype,
      body,
      caching: cached ? operationsOf(cached).map((operation) => withDefaults(operation, config)) : [],
      advice,
      covered: cached?.covered ?? false,
      declared,
    };
  });
}

/** An implementation may leave out parameters that it has no use for. Callers still pass them, so they are part of the key. */
function widened(member: Member, declared: readonly Member[]): Member {
  const { parameters } = member.method;
  const longest = declared.map(({ method }) => method.parameters).reduce((a, b) => (b.length > a.length ? b : a));
  if (longest.length <= parameters.length || parameters.at(-1)?.rest) return member;
  const more = longest.slice(parameters.length).map((each) => ({ ...each, hasDefault: false }));
  return { ...member, method: { ...member.method, parameters: [...parameters, ...more] } };
}

/** The methods that the context itself calls are not calls of a bean's users. */
function isCoverable(declared: readonly Member[]): boolean {
  const { visibility, name } = declared[0]!.method;
  return (
    visibility === 'public' &&
    !name.startsWith('[Symbol.') &&
    declared.some(({ method }) =>
      method.form === 'field' ? method.callable === 'plain' : method.form !== 'accessor',
    ) &&
    !declared.some(({ method }) => method.lifecycle || method.factory)
  );
}

/** Whether `owner` is `outer`, or something that it extends. */
function isWithin(lineage: readonly Ancestor[], outer: Member['owner'], owner: Member['owner']): boolean {
  const reached = new Set([outer]);
  for (const declaration of reached) {
    for (const type of [...declaration.bases, ...declaration.interfaces]) {
      const found = lineage.find((each) => type.kind === 'named' && each.declaration.id === type.id);
      if (found) reached.add(found.declaration);
    }
  }
  return reached.has(owner);
}

function withDefaults(operation: CacheAnnotation, config: CacheAnnotation | undefined): CacheAnnotation {
  if (!config) return operation;
  const own = operation.options;
  const choosesEntries =
    ['key', 'keyFromResult', 'keyGenerator', 'allEntries'].some((name) => name in own) ||
    (operation.kind === 'CacheEvict' && 'tags' in own);
  const defaults = Object.entries(config.options).filter(([name]) => {
    // On an eviction, default tags would widen it from one entry to many.
    if (name === 'tags') return operation.kind !== 'CacheEvict';
    return !choosesEntries || (name !== 'key' && name !== 'keyGenerator');
  });
  return {
    ...operation,
    names: operation.names.length ? operation.names : config.names,
    options: { ...Object.fromEntries(defaults), ...own },
  };
}

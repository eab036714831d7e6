import type { Declaration, Use } from '../../model/declarations.js';
import { chainOf, findMethod, type Hierarchy } from '../../model/hierarchy.js';
import { named } from '../../model/type-refs.js';
import type { Span } from '../../model/types.js';
import { flattened } from '../beans/injections.js';
import type { Injection, Source, Variant } from '../plan.js';
import { constructionOf, trace, type Body, type Traced } from './tracing.js';

/** A call that certainly stands in code which runs while a bean is being created. */
export interface StartCall {
  readonly span: Span;
  /** Whether it stands in an init method, where the bean itself can be looked up. */
  readonly inInit: boolean;
}

export interface StartCalls {
  /** The first `get()` on each `Lazy` or `Provider`, and the first `create()` on each `Factory`. */
  readonly handles: ReadonlyMap<Injection, StartCall>;
  /** By the look-up's key. */
  readonly lookups: ReadonlyMap<string, StartCall>;
}

/** The parts of a bean that say what its creation runs. */
export interface Creation {
  readonly source: Source;
  readonly parameters: readonly Injection[];
  readonly variants: readonly Variant[];
  /** For a `@Bean` method or a product: the bean that it is called on. */
  readonly maker?: Pick<Creation, 'parameters' | 'variants'>;
}

/** The class whose constructor a chain's instances are made with. A mixin's only hands its arguments on. */
export function constructorOwner(chain: readonly Declaration[]): Declaration | undefined {
  return chain.find(
    ({ constructorSites: sites }) =>
      sites &&
      !(
        sites.length === 1 &&
        sites[0]!.rest &&
        sites[0]!.type.kind === 'array' &&
        sites[0]!.type.element.kind === 'plain'
      ),
  );
}

function givenAt(
  given: readonly (Injection | undefined)[],
  { index, part }: { readonly index: number; readonly part?: string | undefined },
): Injection | undefined {
  const whole = given[index];
  if (part === undefined) return whole;
  return whole?.supply.kind === 'object' ? whole.supply.parts.find(({ site }) => site.name === part) : undefined;
}

/** Finds the calls of `get`, `create` and `autowire` in a bean's constructor, factory and init methods, and in the methods that these call. */
export function startCallsOf(hierarchy: Hierarchy, creation: Creation): StartCalls {
  const handles = new Map<Injection, StartCall>();
  const lookups = new Map<string, StartCall>();
  const note = <Key>(calls: Map<Key, StartCall>, key: Key | undefined, use: Use, inInit: boolean) => {
    if (key !== undefined && !calls.has(key)) calls.set(key, { span: use.span, inInit });
  };

  /** Follows arguments into the constructor of a chain, and records the fields that they end up in. */
  function hand(
    chain: readonly Declaration[],
    given: readonly (Injection | undefined)[],
    fields: Map<string, Injection>,
    depth: number,
  ): void {
    const owner = constructorOwner(chain);
    if (!owner || depth > 20) return;
    owner.constructorSites!.forEach(({ field, parts = [] }, index) => {
      for (const place of [
        { field, part: undefined },
        ...parts.map((each) => ({ field: each.field, part: each.name })),
      ]) {
        const injection = givenAt(given, { index, part: place.part });
        if (place.field && injection) fields.set(place.field, injection);
      }
    });
    follow(owner.constructorUses, given, chain.slice(chain.indexOf(owner) + 1), fields, depth);
  }

  function follow(
    uses: readonly Use[],
    given: readonly (Injection | undefined)[],
    bases: readonly Declaration[],
    fields: Map<string, Injection>,
    depth: number,
  ): void {
    for (const use of uses) {
      if (use.deferred || (use.kind !== 'parameter' && use.kind !== 'passed')) continue;
      const injection = givenAt(given, use);
      if (injection?.supply.kind !== 'handle') continue;
      if (use.kind === 'parameter') note(handles, injection, use, false);
      else {
        const passed = Object.assign([], { [use.position]: injection });
        const chain = use.id ? chainOf(hierarchy.lineage(named(use.id))) : bases;
        const isBean =
          !use.id || (depth === 0 && creation.variants.some(({ declaration }) => declaration.id === use.id));
        const theirs = isBean ? fields : new Map<string, Injection>();
        hand(chain, passed, theirs, depth + 1);
        if (!isBean) for (const body of constructionOf(chain)) run(chain, body, theirs, false);
      }
    }
  }

  function run(
    chain: readonly Declaration[],
    body: Body,
    fields: ReadonlyMap<string, Injection>,
    inInit: boolean,
  ): void {
    if (body.uses.length === 0) return;
    for (const { use, deferred } of trace(chain, body, ({ target }: Traced) => !target!.method.factory)) {
      if (deferred) continue;
      if (use.kind === 'lookup') note(lookups, use.key, use, inInit);
      else if (use.kind === 'member' && use.how === 'get' && use.receiver === 'this')
        note(handles, fields.get(use.name), use, inInit);
    }
  }

  const { source, parameters, maker } = creation;
  const stored = new Map<string, Injection>();
  const withFields = (base: ReadonlyMap<string, Injection>, variant: Variant) =>
    new Map([...base, ...variant.fields.map((each) => [each.site.name, each] as const)]);
  if (source.kind === 'class') hand(creation.variants[0]?.chain ?? [], parameters, stored, 0);
  if (source.kind === 'method') follow(source.method.uses, parameters, [], stored, 0);
  for (const variant of maker?.variants ?? []) {
    const member = source.kind === 'method' ? source : findMethod(variant.chain, 'getObject');
    const sites = flattened(maker!.parameters).flatMap((each) =>
      each.site.field ? [[each.site.field, each] as const] : [],
    );
    if (member)
      run(
        variant.chain,
        { owner: member.owner, uses: member.method.uses, isStatic: member.method.isStatic },
        withFields(new Map(sites), variant),
        false,
      );
  }
  for (const variant of creation.variants.filter((each) => each.expected)) {
    const fields = withFields(stored, variant);
    const initMethod = source.kind === 'method' && source.method.factory!.initMethod;
    const inits = [...variant.inits, ...((initMethod && [findMethod(variant.chain, initMethod.name)]) || [])];
    if (source.kind !== 'given')
      for (const body of constructionOf(variant.chain)) run(variant.chain, body, fields, false);
    for (const init of inits) if (init) run(variant.chain, { owner: init.owner, uses: init.method.uses }, fields, true);
  }
  return { handles, lookups };
}

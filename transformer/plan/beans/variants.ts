import { report } from '../../diagnostics/report.js';
import type { Declaration, Site } from '../../model/declarations.js';
import { chainOf, findMethod, instanceType, memberKey, type Ancestor, type Member } from '../../model/hierarchy.js';
import { isAnnotated } from '../../model/inheritance.js';
import { argumentsIf, present, substitute } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { advisedMethods } from '../advice/advised.js';
import { isPrimitive, provides, type Index } from '../matching/index.js';
import type { Complain, Pool } from '../matching/pool.js';
import { resolve } from '../matching/resolve.js';
import { alwaysTakes } from '../order/requirements.js';
import type { Injection, Variant } from '../plan.js';
import { elementOf, HANDLES } from '../typing/demands.js';
import type { Defined } from './definitions.js';
import { suspectsOf } from './origins.js';

/** What the wiring of one plan's beans shares. */
export interface Wiring {
  readonly pool: Pool;
  /** In nesting order. */
  readonly advisors: readonly Defined[];
  /** The processors that take beans of one type. */
  readonly typed: readonly Defined[];
  /** The program's concrete classes. */
  readonly classes: Index<Declaration>;
  readonly complain: Complain;
}

/** Resolves a parameter or a field, as the bean's own class sees its type. */
export function inject(
  wiring: Pick<Wiring, 'pool' | 'complain'>,
  bean: Defined,
  from: Ancestor,
  written: Site,
  afterwards: boolean,
): Injection {
  const { pool, complain } = wiring;
  const site = from.bindings.size > 0 ? boundSite(written, from.bindings) : written;
  const request = {
    type: site.type,
    name: site.qualifier,
    optional: site.optional,
    span: site.span,
    asker: `'${bean.name}'`,
    holder: bean.index,
    afterwards,
  };
  if (site.qualifiedBy && !site.qualifier) {
    const reason = `'${bean.name}' does not give ${site.qualifiedBy} one name`;
    complain(() => report('not-static', site.span, { subject: 'Named', expected: 'one string literal type', reason }));
    return { site, owner: from.declaration, supply: { kind: 'failed' } };
  }
  const owner = from.declaration;
  if (site.argument || site.setting) return { site, owner, supply: { kind: site.argument ? 'argument' : 'setting' } };
  if (!site.parts || [pool.byType, pool.loosely].some((find) => find(site.type).some((each) => each !== bean)))
    return { site, owner, supply: resolve(pool, request, complain) };

  const faults: Parameters<Complain>[0][] = [];
  const parts = site.parts.map((part) =>
    inject({ pool, complain: (make) => faults.push(make) }, bean, from, part, false),
  );
  // Where a declared type holds only plain values that nothing provides, it is its own bean that is missing.
  const isWhole =
    site.type.kind === 'named' &&
    faults.length > 0 &&
    parts.every(({ supply }) => /^(failed|absent)$/.test(supply.kind)) &&
    parts.every((part) => isPrimitive(part.site.type) || part.site.type.kind === 'plain');
  if (isWhole) return { site, owner, supply: resolve(pool, request, complain) };
  faults.forEach(complain);
  return { site, owner, supply: { kind: 'object', parts } };
}

/** A site of a generic class, with the arguments that a subclass gives it and with what these ask for. */
function boundSite(site: Site, bindings: ReadonlyMap<string, TypeRef>): Site {
  const type = substitute(site.type, bindings);
  const name = site.qualifiedBy && bindings.get(site.qualifiedBy);
  const given = name && name.kind === 'literal' ? String(name.value) : undefined;
  const qualifier = site.qualifier ?? given ?? qualifierIn(type);
  const setting = site.setting ?? type.setting;
  const optional = site.optional || present(type) !== type;
  return { ...site, type: present(type), optional, ...(qualifier && { qualifier }), ...(setting && { setting }) };
}

function qualifierIn(type: TypeRef): string | undefined {
  const inner = argumentsIf(type, ...HANDLES, 'lib#Promise')?.[0] ?? elementOf(type);
  const parts = type.kind === 'union' ? type.members : inner ? [inner] : [];
  return type.qualifier ?? parts.map(qualifierIn).find(Boolean);
}

/** The classes that a bean may have. Those that a factory can only be suspected of making come last. */
export function variantsOf(wiring: Wiring, bean: Defined): Variant[] {
  const { hierarchy } = wiring.pool;
  const { classes, unknown, literal } = bean.origin;
  const declared = present(bean.type);
  const said = [declared, ...(bean.draft?.satisfies ?? [])];
  const variants = new Map<Declaration, Variant>();
  const add = (type: TypeRef | undefined, expected: boolean) => {
    // What the declared type says holds for whatever the factory returns, even if that only has its shape.
    const real = type ? hierarchy.lineage(type) : [];
    const promised = said
      .flatMap((each) => (each === type ? [] : hierarchy.lineage(each)))
      .filter((each) => !real.some(({ declaration }) => declaration === each.declaration));
    const lineage = [...real, ...promised.map((each) => ({ ...each, inherited: false }))];
    const declaration = lineage[0]?.declaration;
    if (!declaration || variants.has(declaration)) return;
    let failed = false;
    const variant = variantOf(
      expected ? wiring : { ...wiring, complain: () => (failed = true) },
      bean,
      type ?? declared,
      lineage,
      expected,
    );
    const matters = isAnnotated(lineage) || variant.advised.length + variant.processors.length > 0;
    if (!failed && (expected || matters)) variants.set(declaration, variant);
  };

  for (const type of [...classes, ...unknown]) add(type, true);
  if (literal) add(undefined, true);
  for (const declaration of suspectsOf(wiring.classes, bean.origin, declared)) add(instanceType(declaration), false);
  return [...variants.values()];
}

function variantOf(
  wiring: Wiring,
  bean: Defined,
  type: TypeRef,
  lineage: readonly Ancestor[],
  expected: boolean,
): Variant {
  const chain = chainOf(lineage);
  const fields = new Map<string, readonly [Ancestor, Site]>();
  for (const ancestor of lineage.toReversed()) {
    for (const site of ancestor.inherited ? ancestor.declaration.fields : [])
      fields.set(memberKey(ancestor.declaration, site.name), [ancestor, site]);
  }
  const disposer = findMethod(chain, '[Symbol.asyncDispose]') ?? findMethod(chain, '[Symbol.dispose]');
  const destroys = hooksOf(chain, 'destroy').reverse().flat();
  const disposes = disposer && !destroys.some(({ method }) => method === disposer.method);
  return {
    declaration: lineage[0]!.declaration,
    expected,
    chain,
    fields: [...fields.values()].map(([ancestor, site]) => inject(wiring, bean, ancestor, site, true)),
    inits: hooksOf(chain, 'init').flat().map(awaitedIfUntyped),
    destroys: [...destroys, ...(disposes ? [disposer] : [])],
    advised: advisedMethods(wiring.pool, bean, lineage, wiring.advisors, wiring.complain),
    processors: wiring.typed
      .filter(
        (each) =>
          each !== bean &&
          !alwaysTakes(wiring.pool, each, bean) &&
          provides(wiring.pool.hierarchy, type, each.processor!.target!),
      )
      .map(({ index }) => index),
  };
}

/** Nobody keeps what an init method returns, so whatever has `then` can be awaited. */
function awaitedIfUntyped(member: Member): Member {
  return member.method.timing === 'unknown' ? { ...member, method: { ...member.method, timing: 'either' } } : member;
}

/** For each class, the furthest base first, its hooks as they run: an override takes the place of what it overrides. */
function hooksOf(chain: readonly Declaration[], lifecycle: 'init' | 'destroy'): Member[][] {
  const seen = new Set<string>();
  return chain
    .toReversed()
    .map((owner) =>
      owner.methods
        .filter(
          (method) => method.lifecycle === lifecycle && seen.size !== seen.add(memberKey(owner, method.name)).size,
        )
        .map((method) => findMethod(chain, method.name, false, owner) ?? { owner, method }),
    );
}

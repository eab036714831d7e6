import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { FitTest } from '../../model/fit.js';
import type { Hierarchy } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import { argumentsIf, isPlain, partsOf, present, printType } from '../../model/type-refs.js';
import type { Span, TypeRef } from '../../model/types.js';
import { argumentSites, injectionsOf, lackingInput } from '../../plan/beans/injections.js';
import { isPrimitive, provides } from '../../plan/matching/index.js';
import { beansOf, innerHandle } from '../../plan/matching/resolve.js';
import type { Bean, BeanIndex, Plan } from '../../plan/plan.js';

/** A prototype that takes an `Arg` must be asked for through a `Factory`, and one that takes an `InjectionPoint` by a site. */
export function missingInput(_model: Model, plan: Plan): Diagnostic[] {
  const { beans } = plan;
  const needy = new Set(
    beans.filter(
      (bean) =>
        bean.scope === 'prototype' &&
        bean.source.kind !== 'given' &&
        lackingInput(bean, { argument: false, point: false }),
    ),
  );
  if (needy.size === 0) return [];
  const check = (index: BeanIndex, span: Span, asker: string, gives: Parameters<typeof lackingInput>[1]) => {
    const bean = beans[index]!;
    const lacking = needy.has(bean) && lackingInput(bean, gives);
    if (!lacking) return [];
    const { site, supply } = lacking;
    const facts = {
      asker,
      bean: bean.name,
      site: site.name,
      factory: supply.kind === 'argument' ? factoryFor(bean) : undefined,
    };
    return report('missing-input', span, facts, { notes: [{ text: `parameter ${site.name}`, span: site.span }] });
  };
  const nothing = { argument: false, point: false };
  return [
    ...beans.flatMap((holder) => [
      ...injectionsOf(holder).flatMap(({ site, supply }) =>
        beansOf(supply).flatMap((index) =>
          check(index, site.span, `'${holder.name}'`, { argument: innerHandle(supply)?.creates === true, point: true }),
        ),
      ),
      ...holder.edges
        .filter(({ site, reason, when }) => !site && reason !== 'get' && when !== 'later')
        .flatMap(({ to, span }) => check(to, span, `'${holder.name}'`, nothing)),
    ]),
    ...plan.lookups
      .filter(({ certain, lookup }) => (certain || !lookup.root) && !lookup.open && !lookup.possible)
      .flatMap(({ lookup, supply }) =>
        beansOf(supply).flatMap((index) =>
          check(index, lookup.span, 'this look-up', { argument: innerHandle(supply)?.creates === true, point: false }),
        ),
      ),
  ];
}

/** The type of a site that can make a bean. */
function factoryFor(bean: Bean): string {
  const args = argumentSites(bean).map(
    ({ site: { name, type, optional, rest } }) =>
      `${rest ? '...' : ''}${name}${optional && !rest ? '?' : ''}: ${printType(type)}`,
  );
  return `Factory<${printType(bean.type)}${args.length > 0 ? `, [${args.join(', ')}]` : ''}>`;
}

/** A `Factory` as it is written at a site or a look-up. */
interface Written {
  readonly args: TypeRef | undefined;
  readonly span: Span;
  readonly typeSpan: Span | undefined;
  /** Whether the type checker has its place. */
  readonly isOwn: boolean;
}

/** A `Factory` must stand for one prototype, and pass what its `Arg` parameters take. */
export function invalidFactory(plan: Plan, misfitOf: FitTest): Diagnostic[] {
  const asks = [
    ...plan.beans.flatMap(injectionsOf).map(({ site: { type, span, typeSpan }, supply, owner }) => ({
      type,
      span,
      typeSpan,
      supply,
      isOwn: owner.origin === 'source',
    })),
    ...plan.lookups.flatMap(({ lookup: { type, span }, supply }) =>
      type ? { type, span, typeSpan: undefined, supply, isOwn: false } : [],
    ),
  ];
  return asks.flatMap(({ type: whole, supply: outer, ...place }) => {
    const supply = innerHandle(outer);
    if (!supply?.creates) return [];
    const type = factoryIn(whole);
    const refuse = (problem: string, help: string, bean?: Bean) =>
      report(
        'invalid-factory',
        place.span,
        { factory: printType(type), problem, help },
        { notes: bean ? [{ text: `bean ${bean.name}`, span: bean.span }] : [] },
      );
    if (!/^(bean|either|unmet|absent)$/.test(supply.supply.kind))
      return refuse('does not stand for one bean', 'give it the type of one prototype bean');
    const written = { ...place, args: argumentsIf(type, 'prewire#Factory')?.[1] };
    return beansOf(supply).flatMap((index) => {
      const bean = plan.beans[index]!;
      // A replacement is one object, whatever it is asked with.
      if (bean.source.kind === 'handed' && bean.source.handed.option === 'replace') return [];
      if (bean.scope !== 'prototype') {
        // One that takes an `Arg` has been told so already.
        const help = `give '${bean.name}' @Scope('prototype'); or inject Provider<${printType(bean.type)}>`;
        return argumentSites(bean).length > 0
          ? []
          : refuse(`cannot make a new '${bean.name}', whose scope is ${bean.scope}`, help, bean);
      }
      const problem = faultOfArguments(plan, bean, written, misfitOf);
      return problem ? refuse(problem, `declare it as ${factoryFor(bean)}, or change the Arg parameters`, bean) : [];
    });
  });
}

/** A `Factory` without the `Lazy`, the `Provider` or the promise around it. */
function factoryIn(type: TypeRef): TypeRef {
  const inner = argumentsIf(present(type), 'prewire#Lazy', 'prewire#Provider', 'lib#Promise')?.[0];
  return inner ? factoryIn(inner) : present(type);
}

function faultOfArguments(plan: Plan, bean: Bean, written: Written, misfitOf: FitTest): string | undefined {
  const { args } = written;
  if (args?.kind !== 'tuple' && (args?.kind !== 'array' || isPlain(args.element, 'any'))) return undefined;
  const sites = argumentSites(bean);
  const rest = sites.at(-1)?.site.rest ? sites.at(-1) : undefined;
  const given = args.kind === 'array' ? Array<TypeRef>(Math.max(sites.length, 1)).fill(args.element) : partsOf(args);
  const lacking = sites
    .slice(args.kind === 'tuple' ? given.length : 0)
    .find(({ site }) => !site.optional && !site.rest);
  if (lacking) return `passes nothing for ${lacking.site.name} of '${bean.name}'`;
  if (given.length > sites.length && !rest)
    return `passes more arguments than '${bean.name}' has Arg parameters, which is ${sites.length}`;

  for (const [position, type] of given.entries()) {
    const injection = sites[position] ?? rest!;
    const { site } = injection;
    const wanted = site.rest && site.type.kind === 'array' ? site.type.element : site.type;
    const reason = misfitOf(
      { type, written: written.typeSpan, part: position },
      { type: wanted, written: site.typeSpan, part: site.rest ? 'element' : 'whole' },
      site.optional,
    );
    const isSeen = written.isOwn && injection.owner.origin === 'source';
    if (reason || (!isSeen && areApart(plan.hierarchy, present(type), wanted)))
      return `passes ${printType(type)} for ${site.name} of '${bean.name}', which takes ${printType(wanted)}`;
  }
  return undefined;
}

/** What the model alone can tell, for a type that is written in a library. */
function areApart(hierarchy: Hierarchy, given: TypeRef, wanted: TypeRef): boolean {
  if (given.kind === 'union') return given.members.some((member) => areApart(hierarchy, member, wanted));
  const isObject = (type: TypeRef) => type.kind === 'array' || (type.kind === 'named' && !type.id.startsWith('lib#'));
  if (isPrimitive(wanted)) return isObject(given) || (isPrimitive(given) && !provides(hierarchy, given, wanted));
  return isPrimitive(given) && isObject(wanted);
}

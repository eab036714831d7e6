import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Declaration, Site } from '../../model/declarations.js';
import { instanceType, type Ancestor, type Hierarchy } from '../../model/hierarchy.js';
import type { Asking } from '../../model/ledger.js';
import type { Model } from '../../model/program.js';
import { mentions, substitute } from '../../model/type-refs.js';
import type { Span } from '../../model/types.js';
import type { Usage } from './usage.js';

/** What the judging of the declarations has settled. */
export interface Verdicts {
  readonly usage: Usage;
  /** Whether another program may construct the class, or it has been reported as a whole. */
  isSettled(declaration: Declaration): boolean;
}

/**
 * `Named`, `Value` and `Arg` take effect at a site that a plan fills. To the type checker they are their first argument, so
 * one that only repeats what a filled site asks for, as a field does that keeps a parameter, says nothing false.
 */
export function unusedAskings(model: Model, hierarchy: Hierarchy, { usage, isSettled }: Verdicts): Diagnostic[] {
  const lineageOf = (declaration: Declaration) =>
    hierarchy.lineage(instanceType(declaration)).map((each) => each.declaration);
  const withParts = (sites: readonly Site[]) =>
    sites.flatMap((site) => [site, ...(usage.takenWhole.has(site.span) ? [] : (site.parts ?? []))]);
  const sitesOf = (declaration: Declaration): Site[] =>
    withParts([
      ...(usage.constructed.has(declaration) || isSettled(declaration) ? (declaration.constructorSites ?? []) : []),
      ...declaration.fields,
      ...factorySites(declaration),
    ]);
  let everySite: readonly Site[] | undefined;
  /** The sites that may be handed to a class: its bases', its subclasses', and those of the factories that make it. */
  const sitesAround = (holder: Declaration): Site[] => [
    ...lineageOf(holder).flatMap(sitesOf),
    ...[...usage.constructed].filter((each) => lineageOf(each).includes(holder)).flatMap(sitesOf),
    ...[...usage.configuring]
      .flatMap(({ methods }) => methods)
      .filter(({ returned }) =>
        returned?.classes.some((type) => hierarchy.lineage(type).some((each) => each.declaration === holder)),
      )
      .flatMap(({ factory }) => factory?.sites ?? []),
  ];

  const isAnswered = ({ alias, name, span, place, field }: Asking, holder: Declaration | undefined): boolean => {
    const asks = (site: Pick<Site, 'qualifier' | 'setting' | 'argument'>) =>
      alias === 'Arg' ? site.argument === true : (alias === 'Named' ? site.qualifier : site.setting?.key) === name;
    // An abstract or declared field may be a subclass's parameter, or a base's.
    if (place === 'unset')
      return holder !== undefined && sitesAround(holder).some((site) => asks(site) && site.field === field);
    if (holder && (sitesOf(holder).some(asks) || sitesAround(holder).some(asks))) return true;
    // The type of a destructured parameter may be declared anywhere.
    if (place === 'nested') {
      everySite ??= [...model.declarations.values()].flatMap(sitesOf);
      if (everySite.some((site) => asks(site) && isInside(span, site.span))) return true;
    }
    const passesOn = ({ declaration, bindings }: Ancestor) =>
      [...(declaration.constructorSites ?? []), ...declaration.fields, ...factorySites(declaration)].some(({ type }) =>
        mentions(substitute(type, bindings), asks),
      );
    if (place === 'base') return holder !== undefined && hierarchy.lineage(instanceType(holder)).some(passesOn);
    if (alias !== 'Named') return false;
    const gives = ({ name: own, factory }: Declaration['methods'][number]) =>
      factory && [factory.marks.name ?? own, ...(factory.marks.qualifiers ?? [])].includes(name);
    if (place === 'result' && holder?.methods.some(gives)) return true;
    return model.lookups.some(
      (lookup) => lookup.name === name && (isInside(span, lookup.span) || (holder && lookup.holder?.id === holder.id)),
    );
  };

  const written = (model.ledger?.askings ?? []).flatMap((asking) => {
    const holder = asking.holder && model.declarations.get(asking.holder.id);
    return isAnswered(asking, holder) ? [] : [{ asking, holder }];
  });
  const unfilled = [...model.declarations.values()].flatMap((holder) =>
    (holder.origin === 'source' ? (holder.constructorSites ?? []) : [])
      .flatMap(askingAt)
      .filter(
        (asking) => !written.some((other) => isInside(other.asking.span, asking.span)) && !isAnswered(asking, holder),
      )
      .map((asking) => ({ asking, holder })),
  );
  return [...written, ...unfilled].map(({ asking, holder }) => {
    const what = {
      Named: `asking for the bean '${asking.name}'`,
      Value: `asking for the setting '${asking.name}'`,
      Arg: asking.name,
    }[asking.alias];
    return report('unused-annotation', asking.span, { what, ...explain(asking, holder, usage) });
  });
}

function factorySites({ methods }: Declaration): Site[] {
  return methods.flatMap(({ factory }) => factory?.sites ?? []);
}

/** A site may have its name from an alias, or from a decorator on the parameter. */
function askingAt({ qualifier, setting, span }: Site): Asking[] {
  const name = setting?.key ?? qualifier;
  return name ? [{ alias: setting ? 'Value' : 'Named', name, span, place: 'parameter' }] : [];
}

function isInside(inner: Span, outer: Span): boolean {
  return inner.file === outer.file && outer.start <= inner.start && inner.end <= outer.end;
}

function explain({ alias, name, span, place }: Asking, holder: Declaration | undefined, usage: Usage) {
  const elsewhere = `move ${alias} to a parameter of a bean's constructor or of a @Bean method, and write the plain type here`;
  if (place === 'base') return { why: 'the base injects nothing of this type', help: elsewhere };
  if (place === 'nested')
    return {
      why: `${alias} is not read inside this type`,
      help: `make ${alias} the whole type of a site, or put it in Lazy, Provider, an array or a map`,
    };
  if (holder?.constructorSites?.some((site) => isInside(span, site.span)) && !usage.constructed.has(holder))
    return {
      why: `no plan calls the constructor of ${holder.name} with arguments of its own`,
      help: usage.running.has(holder)
        ? `ask for it in the @Bean method or the subclass that calls this constructor`
        : `mark ${holder.name} @Component() and scan or import it, or write the plain type`,
    };
  if (place === 'unset' || (place === 'field' && !holder?.fields.some((site) => isInside(span, site.span))))
    return {
      why: 'this field is not injected',
      help: `${alias === 'Arg' ? '' : 'add @Autowired(), or '}make it a parameter of the constructor`,
    };
  if (place === 'result' && alias === 'Named')
    return {
      why: 'a result is not injected',
      help: `to name a bean, write @Bean('${name}'); here, write the plain type`,
    };
  const isOverruled =
    holder && [...(holder.constructorSites ?? []), ...holder.fields].some((site) => isInside(span, site.span));
  if (isOverruled) return { why: 'the decorator beside it asks for another', help: 'keep one of the two' };
  return { why: 'nothing is injected here', help: elsewhere };
}

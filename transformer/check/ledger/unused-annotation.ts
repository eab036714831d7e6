import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { hasErrors, report } from '../../diagnostics/report.js';
import type { Declaration } from '../../model/declarations.js';
import type { Model } from '../../model/program.js';
import type { DeclarationId } from '../../model/types.js';
import { heldBy } from '../../plan/typing/demands.js';
import { hiddenFromBeans } from '../advice/hidden-mixin.js';
import type { Planning } from '../planning.js';
import { unusedAskings } from './askings.js';
import { entriesOf, type Entry } from './entries.js';
import { explain, NO_CONTEXT, outsideNest } from './reasons.js';
import { placeOf, reachOf, usageOf, type Usage } from './usage.js';

/** Each annotation must take effect in some context of this program, or be offered to other programs. */
export function unusedAnnotation(planning: Planning): Diagnostic[] {
  const { planner, planned, diagnostics } = planning;
  const { model, hierarchy } = planner;
  // After an error, a class may be unused because of it.
  if (hasErrors(diagnostics)) return [];
  const plans = planned.map(({ plan }) => plan);
  const usage = usageOf(model, hierarchy, plans);
  const own = [...model.declarations.values()].filter(({ origin }) => origin === 'source');
  const offered = reachOf(model, hierarchy, model.ledger?.offered ?? []);
  const aside = reachOf(model, hierarchy, [
    ...own.filter(setAsideTest(model)).map(({ id }) => id),
    ...awaitedBy(model, usage),
  ]);

  // These have a report of their own, which knows the cause.
  const hidden = new Set(hiddenFromBeans(planning).map(({ source }) => source));
  const entries = new Map(
    own.filter((each) => !hidden.has(each)).map((declaration) => [declaration, entriesOf(declaration)]),
  );
  const isMet = (declaration: Declaration, entry: Entry) =>
    offered.has(declaration) || (aside.has(declaration) && !entry.advises) || meets(usage, declaration, entry);
  // A mapped type has copies of its interface's tags. One copy in use is enough, and otherwise the first is reported.
  const owners = new Map<string, Declaration | undefined>();
  for (const [declaration, all] of entries) {
    for (const entry of all.filter(({ advises }) => advises)) {
      const place = placeOf(entry.span);
      if (isMet(declaration, entry)) owners.set(place, undefined);
      else if (!owners.has(place)) owners.set(place, declaration);
    }
  }
  const isUnmet = (declaration: Declaration, entry: Entry) =>
    entry.advises ? owners.get(placeOf(entry.span)) === declaration : !isMet(declaration, entry);

  const idle = new Set<Declaration>();
  const unused = [...entries].flatMap(([declaration, all]) => {
    const unmet = all.filter((entry) => isUnmet(declaration, entry));
    if (unmet.length > 0 && !usage.related.has(declaration)) idle.add(declaration);
    return (idle.has(declaration) ? unmet.slice(0, 1) : unmet.filter(isFirstOfItsCause)).map((entry) => {
      const facts =
        (idle.has(declaration) && outsideNest(model, hierarchy, declaration)) ||
        (plans.length > 0 ? explain(usage, declaration, entry) : NO_CONTEXT);
      return report('unused-annotation', entry.span, { what: entry.what, ...facts });
    });
  });
  const isSettled = (declaration: Declaration) => [offered, aside, idle].some((set) => set.has(declaration));
  return [...unused, ...unusedAskings(model, hierarchy, { usage, isSettled })];
}

function isFirstOfItsCause(entry: Entry, index: number, all: readonly Entry[]): boolean {
  return entry.needs === 'covering' || all.findIndex(({ needs }) => needs === entry.needs) === index;
}

function meets(usage: Usage, declaration: Declaration, entry: Entry): boolean {
  if (entry.needs === 'covering') return usage.covers(entry);
  return usage[entry.needs === 'bean' ? 'beans' : entry.needs].has(declaration);
}

/**
 * Tells the classes that are left out on purpose: those that a scan excludes, and test code in a program that lacks
 * its tests' contexts. Only their caching and advice are judged, which an object made with `new` loses unnoticed.
 */
function setAsideTest({ ledger, contexts, declarations }: Model): (declaration: Declaration) => boolean {
  const starting = new Set(contexts.map(({ span }) => span.file));
  const holdsTests = [...starting].some((file) => ledger?.tests.has(file));
  const isDouble = (declaration: Declaration | undefined) =>
    declaration?.marks.replaces || declaration?.methods.some(({ factory }) => factory?.marks.replaces);
  return (declaration) => {
    const { file } = declaration.span;
    if (ledger?.excluded.has(file)) return true;
    if (holdsTests || starting.has(file)) return false;
    const brought = (declaration.contributes ?? []).map(({ id }) => declarations.get(id));
    return ledger?.tests.has(file) || [declaration, ...brought].some(isDouble);
  };
}

/** What a replaced or inactive bean needs. A plan that has that bean gives an error without it, so it cannot be missed. */
function awaitedBy({ declarations }: Model, { constructed, related }: Usage): DeclarationId[] {
  return [...constructed]
    .flatMap(({ constructorSites = [] }) => constructorSites)
    .flatMap((site) => [site, ...(site.parts ?? [])])
    .map(({ type, optional }) => ({ type: heldBy(type), optional }))
    .flatMap(({ type, optional }) => (type.kind === 'named' && !optional ? type.id : []))
    .filter((id) => declarations.get(id)?.role && !related.has(declarations.get(id)!));
}

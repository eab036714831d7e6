import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { hasErrors, report } from '../diagnostics/report.js';
import type { Declaration } from '../model/declarations.js';
import type { Model } from '../model/program.js';
import type { DeclarationId } from '../model/types.js';
import { unusedAskings } from './ledger/askings.js';
import { entriesOf, type Entry } from './ledger/entries.js';
import { placeOf, reachOf, usageOf, type Usage } from './ledger/usage.js';
import type { Program } from './rules.js';

/** Each annotation must take effect in some context of this program, or be offered to other programs. */
export function unusedAnnotation({ planner: { model, hierarchy }, planned, diagnostics }: Program): Diagnostic[] {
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

  const entries = new Map(own.map((declaration) => [declaration, entriesOf(declaration)]));
  const isMet = (declaration: Declaration, entry: Entry) =>
    offered.has(declaration) || (aside.has(declaration) && !entry.advises) || meets(usage, declaration, entry);
  // A mapped type shares its tags with the interface that they are written on.
  const shared = new Set(
    [...entries].flatMap(([declaration, all]) =>
      all.flatMap((entry) => (entry.advises && isMet(declaration, entry) ? placeOf(entry.span) : [])),
    ),
  );
  const seen = new Set<string>();
  const idle = new Set<Declaration>();
  const unused = [...entries].flatMap(([declaration, all]) => {
    const unmet = all.filter(
      (entry) =>
        !isMet(declaration, entry) &&
        !(entry.advises && (shared.has(placeOf(entry.span)) || seen.size === seen.add(placeOf(entry.span)).size)),
    );
    // One cause gives one warning.
    const isIdle = unmet.length > 0 && !usage.related.has(declaration);
    if (isIdle) idle.add(declaration);
    const byCause = unmet.filter((entry, index) =>
      isIdle
        ? index === 0
        : entry.needs === 'covering' || unmet.findIndex(({ needs }) => needs === entry.needs) === index,
    );
    return byCause.map((entry) => {
      const facts = plans.length > 0 ? explain(usage, declaration, entry) : NO_CONTEXT;
      return report('unused-annotation', entry.span, { what: entry.what, ...facts });
    });
  });
  const isSettled = (declaration: Declaration) => [offered, aside, idle].some((set) => set.has(declaration));
  return [...unused, ...unusedAskings(model, hierarchy, { usage, isSettled })];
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
    .flatMap(({ type, optional }) => (type.kind === 'named' && !optional ? type.id : []))
    .filter((id) => declarations.get(id)?.role && !related.has(declarations.get(id)!));
}

const NO_CONTEXT = {
  why: 'this program never calls createContext',
  help: [
    'start a context with createContext, and take the object from it: one made with `new` or by another container is no bean',
    'or, if other programs import this project, give its package.json "exports", or set "prewire": { "library": true } in tsconfig.json',
  ],
};

function explain(usage: Usage, declaration: Declaration, { needs, what }: Entry): { why: string; help: string } {
  const { name, kind, role } = declaration;
  const include =
    kind !== 'class'
      ? `let a bean ${kind === 'interface' ? 'implement' : 'extend'} ${name}`
      : role
        ? `add its folder to @ComponentScan, or add @Import(${name})`
        : `mark ${name} @Component() and scan or import it, or return it from a @Bean method`;
  if (needs === 'bean' && (!role || usage.running.has(declaration))) {
    const move = "move the annotation to the bean's own class or @Bean method";
    return { why: `${name} is not itself a bean`, help: role ? move : `mark ${name} @Component(), or ${move}` };
  }
  if (!usage.related.has(declaration)) return { why: `no bean is a ${name}`, help: include };
  if (kind !== 'interface' && !usage.running.has(declaration))
    return {
      why: `beans only implement ${name}, and decorators pass on by \`extends\` alone`,
      help: `extend ${name}, or put the annotation on the bean's own class`,
    };
  if (needs === 'configuring')
    return {
      why: `${name} comes from a factory, and only a scanned or imported class declares beans`,
      help: `add @Import(${name}) in place of that factory`,
    };
  const other = what === '@CacheConfig' && usage.configuredBy(declaration);
  if (other)
    return {
      why: `the cached methods take their defaults from that of ${other.name}, and two are never merged`,
      help: `remove the @CacheConfig of ${other.name} and write all defaults here, or the other way round`,
    };
  return what === '@CacheConfig'
    ? {
        why: `${name} has no cached method`,
        help: 'put @Cacheable, @CachePut or @CacheEvict on a method, or remove it',
      }
    : { why: `it covers no method of ${name}`, help: 'put it on the methods that need it, or remove it' };
}

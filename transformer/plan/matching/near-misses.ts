import type { Diagnostic, Note } from '../../diagnostics/diagnostic.js';
import { nearest } from '../../diagnostics/nearest.js';
import { report } from '../../diagnostics/report.js';
import type { Declaration } from '../../model/declarations.js';
import { instanceType, type Hierarchy } from '../../model/hierarchy.js';
import {
  argumentsIf,
  formKey,
  isPlain,
  named,
  nameOfId,
  partsOf,
  present,
  printType,
  typeKey,
  UNRESOLVED,
} from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import type { Defined } from '../beans/definitions.js';
import { isNestClass } from '../nest/hosted.js';
import type { Definition } from '../plan.js';
import { isPrimitive, isUniversal, providedBy, provides } from './index.js';
import type { Inquiry, Pool } from './pool.js';

const MOST_NOTES = 8;

interface Miss extends Note {
  readonly help: string;
}

/** What is asked for, in a sentence. */
export function describeInquiry({ type, name }: Inquiry): string {
  if (name === undefined) return printType(type!);
  return type && !isUniversal(type) ? `${printType(type)} named '${name}'` : `a bean named '${name}'`;
}

function capped(notes: readonly Note[]): readonly Note[] {
  return notes.length > MOST_NOTES
    ? [...notes.slice(0, MOST_NOTES), { text: `and ${notes.length - MOST_NOTES} more` }]
    : notes;
}

export function ambiguous(request: Inquiry, candidates: readonly Definition[]): Diagnostic {
  const notes = candidates.map(({ name, span, marks, source }) => ({
    text: `candidate ${name}`,
    span,
    detail: marks.primary
      ? 'marked @Primary()'
      : source.kind === 'handed' && source.handed.option === 'beans'
        ? 'which `beans` adds; `replace` would put it in the place of a bean'
        : undefined,
  }));
  const facts = {
    asker: request.asker,
    wanted: describeInquiry(request),
    count: candidates.length,
    byName: request.name !== undefined,
    example: `Named<${request.type ? printType(request.type) : 'T'}, '${candidates[0]!.name}'>`,
  };
  return report('ambiguous-bean', request.span, facts, { notes: capped(notes) });
}

export function missing(pool: Pool, request: Inquiry): Diagnostic {
  const { type } = request;
  const misses = [...byName(pool, request), ...(type && !isUniversal(type) ? byType(pool, request, type) : [])];
  const help = [...new Set(misses.map((miss) => miss.help))].slice(0, 2);
  const isForeign = type?.kind === 'named' && pool.model.declarations.get(type.id)?.origin !== 'source';
  const fromNest = pool.call.inNest && isForeign ? [`or, if Nest provides it, ${nestMiss(printType(type))[1]}`] : [];
  const notes = capped(misses.map(({ text, span, detail }) => ({ text, span, detail })));
  const facts = {
    asker: request.asker,
    wanted: describeInquiry(request),
    help: [
      ...(help.length ? help.map((line, index) => (index ? `or ${line}` : line)) : [generalHelp(request)]),
      ...fromNest,
    ],
  };
  return report('missing-bean', request.span, facts, { notes });
}

function generalHelp({ type, name }: Inquiry): string {
  if (name !== undefined || !type) return `name a bean with @Component('${name}') or @Bean('${name}')`;
  if (typeKey(type) === typeKey(UNRESOLVED))
    return 'TypeScript cannot resolve this type: check its name and its import';
  if (isUniversal(type) || type.kind === 'parameter') return 'declare the class or the interface that it needs';
  if (isPrimitive(type))
    return `for a setting, declare it as Value<${printType(type)}, 'some.key'>; for a bean, add a @Bean method that returns it`;
  return `add a @Component() class that is or implements ${printType(type)}, or a @Bean method that returns it`;
}

function byName(pool: Pool, { type, name }: Inquiry): Miss[] {
  if (name === undefined) return [];
  const miss = ({ name: text, span }: Pick<Definition, 'name' | 'span'>, detail: string, help: string): Miss => ({
    text: `near miss ${text}`,
    span,
    detail,
    help,
  });
  const inactive = type ? [] : pool.collected.drafts.filter((draft) => draft.name === name && draft.inactive);
  const fitting =
    type && !isUniversal(type)
      ? pool.byType(type)
      : nearest(name, pool.byName.keys()).flatMap((each) => pool.byName.get(each)!);
  const [meant] = nearest(
    name,
    fitting.map((each) => each.name),
  );
  return [
    ...inactive.map((draft) => miss(draft, inProfiles(draft.inactive!), 'give this profile such a bean too')),
    ...(pool.byName.get(name) ?? []).map((each) =>
      miss(each, `which has the name but is ${printType(each.type)}`, `declare the site as ${printType(each.type)}`),
    ),
    ...fitting
      .filter((each) => each.name !== name)
      .map((each) =>
        miss(
          each,
          'which has another name',
          meant ? `did you mean '${meant}'?` : `ask for '${each.name}', or add @Qualifier('${name}') to that bean`,
        ),
      ),
  ];
}

function inProfiles(profiles: readonly string[]): string {
  return `which is only in profile ${profiles.map((each) => `'${each}'`).join(', ')}`;
}

function byType(pool: Pool, request: Inquiry, type: TypeRef): Miss[] {
  const { hierarchy, collected, selection } = pool;
  const wanted = printType(type);
  const misses: Miss[] = [];
  const add = ({ name, span }: Pick<Definition, 'name' | 'span'>, detail: string, help: string) =>
    misses.push({ text: `near miss ${name}`, span, detail, help });

  for (const draft of collected.drafts) {
    const double = selection.replaced.get(draft);
    if (
      selection.kept.has(draft) ||
      double?.type === draft.type ||
      selection.ruledOut.includes(draft) ||
      !provides(hierarchy, draft.type, type)
    )
      continue;
    if (draft.inactive)
      add(draft, inProfiles(draft.inactive), `give this profile a ${wanted} too, or make the site optional`);
    else if (double) add(draft, `which ${double.name} replaces`, `let ${double.name} extend or implement ${wanted}`);
    else
      add(
        draft,
        'which is left out, since it or its class gave way to another bean',
        'ask for the type that both beans have',
      );
  }
  const outside = (isPlain(type, 'never') ? [] : [...pool.model.declarations.values()]).filter(
    (each) => isOutside(pool, each) && provides(hierarchy, instanceType(each), type),
  );
  for (const declaration of outside) {
    const { name, role, origin } = declaration;
    const mark =
      origin === 'source'
        ? `mark ${name} @Component(), and scan or import it`
        : `add a @Bean method that returns ${name}`;
    if (role)
      add(declaration, 'which is not scanned or imported', `add its folder to @ComponentScan, or add @Import(${name})`);
    else if (pool.call.inNest && isNestClass(pool.model, hierarchy, declaration)) add(declaration, ...nestMiss(name));
    else add(declaration, 'which is not a bean', mark);
  }
  // What says that it has the type explains more than what happens to have its methods.
  const byShape = misses.length === 0;
  for (const bean of pool.definitions) {
    if (bean.index === request.holder || bean.source.kind === 'proxy-processor') continue;
    const miss = missOf(hierarchy, bean, type, byShape);
    if (miss) add(bean, ...miss);
  }
  return misses;
}

function nestMiss(name: string): [detail: string, help: string] {
  return [
    'which Nest makes',
    `add ${name} to the inject of PrewireModule.forRoot, and its module to the imports there`,
  ];
}

function missOf(
  hierarchy: Hierarchy,
  bean: Defined,
  type: TypeRef,
  byShape: boolean,
): [detail: string, help: string] | undefined {
  const [wanted, own] = [printType(type), printType(bean.type)];
  if (provides(hierarchy, bean.type, type)) {
    if (bean.source.kind === 'given' && bean.source.byNest) return nestMiss(bean.source.declaration.name);
    if (bean.source.kind === 'given') return ['which is @Configurable, not a bean', 'make it a @Component()'];
    if (present(bean.type) === bean.type) return undefined;
    const other =
      bean.source.kind === 'handed' ? 'always give it to createContext' : 'let the factory always return a value';
    return ['which may be undefined or null', `make the site optional, or ${other}`];
  }
  if (bean.source.kind === 'handed' && bean.source.handed.option === 'beans') return handedMiss(hierarchy, bean, type);
  const settled = bean.draft?.settled;
  if (settled && provides(hierarchy, settled, type))
    return [
      `which is not awaited, since it is asked for as ${own}`,
      `add an async @Bean method that awaits '${bean.name}'`,
    ];
  const provided = providedBy(hierarchy, bean.type);
  const twin = provided.find((each) => formKey(each) === formKey(type));
  if (twin) {
    const whose = printType(twin) === wanted ? 'whose type' : `whose ${printType(twin)}`;
    const help = `add a @Bean method that is declared to return ${wanted}: an equal shape alone never matches`;
    return [`${whose} looks the same, but comes from another declaration`, help];
  }
  const namesake = provided.find(
    (each) => each.kind === 'named' && type.kind === 'named' && nameOfId(each.id) === nameOfId(type.id),
  );
  if (namesake) {
    const bounded = partsOf(namesake).find((part) => part.kind === 'parameter' && part.bound);
    if (bounded?.kind === 'parameter')
      return [
        `which is a ${printType(namesake)} only where ${bounded.name} extends ${bounded.bound!.text}`,
        `add a bean for ${wanted}`,
      ];
    if (printType({ ...namesake, alias: undefined }) !== printType({ ...type, alias: undefined }))
      return [`which is a ${printType(namesake)}`, `add a bean for ${wanted}: type arguments must be equal`];
    return [
      `whose ${wanted} is another declaration of that name`,
      'import the same type in both places; if it comes from a package, install only one copy',
    ];
  }
  if (bean.source.kind === 'method' && bean.origin.classes.some((each) => provides(hierarchy, each, type)))
    return [`which is declared as ${own}`, `declare ${bean.name}'s return type as ${wanted}, or ask for ${own}`];
  const wrapped = type.kind === 'named' && type.id.startsWith('lib#') ? type.args.at(-1) : undefined;
  if (wrapped?.kind === 'named' && provides(hierarchy, bean.type, wrapped))
    return [
      `which is a ${printType(wrapped)}`,
      `ask for ${printType(wrapped)}, or add a @Bean method that returns ${wanted}`,
    ];
  if (!byShape || type.kind !== 'named' || !hasMethodsOf(hierarchy, bean.type, type)) return undefined;
  const help =
    bean.source.kind === 'class'
      ? `add \`implements ${wanted}\` to ${own}`
      : `declare ${bean.name}'s return type as ${wanted}`;
  return [`which has the methods of ${wanted} but does not declare it`, `${help}: an equal shape alone never matches`];
}

/** An object in `beans` has no declaration of its own, only the type of the expression that gives it. */
function handedMiss(hierarchy: Hierarchy, { name, type: own }: Defined, type: TypeRef): ReturnType<typeof missOf> {
  const wanted = printType(type);
  const promised = argumentsIf(own, 'lib#Promise')?.[0];
  if (promised && provides(hierarchy, promised, type))
    return ['which is a promise', `await it: beans: { ${name}: await ${name} }`];
  const members = hierarchy.lineage(type).flatMap(({ declaration }) => declaration.properties ?? []);
  const sharesMembers = own.kind === 'plain' && own.keys?.some((key) => members.includes(key));
  const isMeant = wanted.toLowerCase().includes(name.toLowerCase()) || isUniversal(own);
  if (!sharesMembers && !isMeant && !hasMethodsOf(hierarchy, own, type)) return undefined;
  const help = `give it the type, as in const ${name}: ${wanted} = ...: an equal shape alone never matches`;
  return [`which is given as ${printType(own)}`, help];
}

function isOutside(pool: Pool, declaration: Declaration): boolean {
  return (
    declaration.kind === 'class' && declaration.origin !== 'foreign' && !pool.collected.reached.has(declaration.id)
  );
}

/** The public instance methods of a type, inherited or not. */
export function methodNames(hierarchy: Hierarchy, type: TypeRef): string[] {
  return hierarchy
    .lineage(type)
    .flatMap(({ declaration }) =>
      declaration.methods.filter((each) => each.visibility === 'public' && !each.isStatic).map((each) => each.name),
    );
}

/** Whether a type has the methods of another, which has some. Where both extend one generic type, it must be with equal arguments. */
export function hasMethodsOf(hierarchy: Hierarchy, type: TypeRef, wanted: TypeRef): boolean {
  const [all, some] = [methodNames(hierarchy, type), methodNames(hierarchy, wanted)];
  const differs = (base: TypeRef) =>
    base.kind === 'named' && provides(hierarchy, type, named(base.id)) && !provides(hierarchy, type, base);
  return some.length > 0 && some.every((each) => all.includes(each)) && !hierarchy.supertypes(wanted).some(differs);
}

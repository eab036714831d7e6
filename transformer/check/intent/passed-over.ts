import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { nearest } from '../../diagnostics/nearest.js';
import { report } from '../../diagnostics/report.js';
import { chainOf } from '../../model/hierarchy.js';
import { named, nameOfId, present, printType } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { isPrimitive, isUniversal, providedBy, provides } from '../../plan/matching/index.js';
import { hasMethodsOf, methodNames } from '../../plan/matching/near-misses.js';
import { beansOf } from '../../plan/matching/resolve.js';
import type { Bean } from '../../plan/plan.js';
import { elementOf } from '../../plan/typing/demands.js';
import { satisfiedBy, type Ask, type Survey } from './asks.js';

interface Miss {
  readonly bean: Bean;
  readonly why: string;
  readonly help: string;
}

/** A list, an optional site or one with a fallback bean should not go without a bean that is evidently meant for it. */
export function passedOverBean(survey: Survey): Diagnostic[] {
  return survey.asks.flatMap((ask) => {
    const { supply, type } = ask;
    const isList = 'beans' in supply;
    const isFallback = supply.kind === 'bean' && survey.plan.beans[supply.bean]!.marks.ifMissing;
    const wanted = (supply.kind !== 'bean' && elementOf(type)) || type;
    if (!ask.isOwn || !(isList || isFallback || supply.kind === 'absent')) return [];
    if (isUniversal(wanted) || isPrimitive(wanted) || wanted.kind === 'parameter') return [];

    const given = beansOf(supply);
    const misses = (ask.name === undefined ? missesOf(survey, ask, wanted) : misspelt(survey, ask.name, wanted)).filter(
      ({ bean }, index, all) =>
        bean !== ask.holder && !given.includes(bean.index) && all.findIndex((each) => each.bean === bean) === index,
    );
    const [first] = misses;
    if (!first) return [];
    const outcome = isFallback
      ? 'gets its fallback'
      : !isList
        ? 'gets nothing'
        : given.length
          ? 'is incomplete'
          : 'is empty';
    const notes = misses
      .slice(0, 8)
      .map(({ bean, why }) => ({ text: `near miss ${bean.name}`, span: bean.span, detail: why }));
    const facts = {
      site: ask.label,
      outcome,
      bean: first.bean.name,
      wanted: printType(wanted) + (ask.name ? ` named '${ask.name}'` : ''),
      help: first.help,
    };
    return report('passed-over-bean', ask.span, facts, { notes });
  });
}

function misspelt({ declared, plan }: Survey, name: string, wanted: TypeRef): Miss[] {
  if (plan.beans.some((bean) => bean.name === name || bean.marks.qualifiers?.includes(name))) return [];
  // Names that differ in a digit or in their only letter are a series, of which some may well be absent.
  const stem = (text: string) => text.replace(/\d+/g, '');
  return declared(wanted).flatMap((bean) => {
    const [meant] = nearest(name, [bean.name, ...(bean.marks.qualifiers ?? [])]);
    return meant && name.length > 4 && stem(meant) !== stem(name)
      ? { bean, why: `which is not named '${name}'`, help: `did you mean '${meant}'?` }
      : [];
  });
}

function missesOf(survey: Survey, ask: Ask, wanted: TypeRef): Miss[] {
  const { hierarchy, declared, loosely } = survey;
  const text = printType(wanted);
  const declare = (bean: Bean) =>
    bean.source.kind === 'class'
      ? `add \`implements ${text}\` to ${printType(bean.type)}`
      : `declare ${bean.name}'s ${bean.source.kind === 'handed' ? 'type' : 'return type'} as ${text}`;
  const unsaid = loosely(wanted)
    .filter((bean) => !provides(hierarchy, bean.type, wanted, 'alike'))
    .map((bean) => {
      const why = satisfiedBy(bean) ? `which only satisfies ${text}` : `which is ${printType(bean.type)}`;
      return { bean, why: `${why}, where another bean is declared as ${text}`, help: declare(bean) };
    });
  if (ask.supply.kind === 'bean') return unsaid.filter(({ bean }) => !bean.marks.ifMissing);

  const help = 'let the factory always return a value, and give the bean a @Profile if it is not always wanted';
  const uncertain = declared(wanted).filter(({ type }) => present(type) !== type);
  return [
    ...unsaid,
    ...uncertain.map((bean) => ({ bean, why: 'which may be undefined or null', help })),
    ...(wanted.kind === 'named' ? otherArguments(survey, ask, wanted) : []),
    // A default says that the author has thought of the bean's absence.
    ...(wanted.kind === 'named' && !ask.site?.hasDefault ? wrapped(survey, ask, wanted) : []),
    ...(wanted.kind === 'named' && beansOf(ask.supply).length === 0 ? undeclared(survey, wanted, declare) : []),
  ];
}

type Named = Extract<TypeRef, { kind: 'named' }>;

/** `Handler[]` is `Handler<Event>[]`, which no `Handler<UserCreated>` is part of. */
function otherArguments({ hierarchy, declared }: Survey, { supply }: Ask, wanted: Named): Miss[] {
  const isEmptyList = 'beans' in supply && supply.beans.length === 0;
  if (wanted.args.length === 0 || !(wanted.defaulted || isEmptyList)) return [];
  const any = named(wanted.id, ...wanted.args.map((): TypeRef => ({ kind: 'plain', text: 'any' })));
  return declared(any).flatMap((bean) => {
    const own = providedBy(hierarchy, bean.type).find(
      (each) => each.kind === 'named' && each.id === wanted.id,
    ) as Named;
    const isNarrower = own.args.every((part, index) => provides(hierarchy, part, wanted.args[index] ?? part));
    const help = `type arguments must be equal: to take all, ask for ${printType(any)}`;
    return wanted.defaulted || isNarrower ? { bean, why: `which is a ${printType(own)}`, help } : [];
  });
}

/** `Partial<Audit>` or `Set<Listener>`: the type around a service is none that Prewire fills. */
function wrapped({ hierarchy, declared }: Survey, { supply }: Ask, wanted: Named): Miss[] {
  const inner = wanted.args.at(-1);
  const isUtility = /^(lib#|prewire#(Lazy|Provider)$)/.test(wanted.id) || hierarchy.lineage(wanted).length === 0;
  if (beansOf(supply).length > 0 || !inner || !isUtility || methodNames(hierarchy, inner).length === 0) return [];
  const text = printType(inner);
  const help = wanted.id.startsWith('prewire#')
    ? `put the list inside: ${nameOfId(wanted.id)}<${text}[]>`
    : `ask for ${text}, or for all of them as ${text}[] or ReadonlyMap<string, ${text}>`;
  return declared(inner).map((bean) => ({ bean, why: `which is a ${text}`, help }));
}

/** A bean that has the wanted type in all but its declaration. Having its methods among others would be a coincidence too often. */
function undeclared({ hierarchy, plan }: Survey, wanted: Named, declare: (bean: Bean) => string): Miss[] {
  const name = nameOfId(wanted.id);
  const count = methodNames(hierarchy, wanted).length;
  const isInterface = chainOf(hierarchy.lineage(wanted)).length === 0;
  return plan.beans.flatMap((bean): Miss[] => {
    const { source, type } = bean;
    if (source.kind === 'handed' && type.kind === 'plain' && type.keys?.length) {
      const members = hierarchy.lineage(wanted).flatMap(({ declaration }) => declaration.properties ?? []);
      const isCopy = members.length > 0 && type.keys.every((key) => members.includes(key));
      return isCopy ? [{ bean, why: `which has the members of ${name} but not its type`, help: declare(bean) }] : [];
    }
    if (source.kind !== 'class' && source.kind !== 'method' && source.kind !== 'handed') return [];
    const types = providedBy(hierarchy, type).flatMap((each) => (each.kind === 'named' ? each.id : []));
    if (types.includes(wanted.id)) return [];
    const made = (source.kind === 'method' && source.method.returned?.classes) || [];
    if (made.some((each) => provides(hierarchy, each, wanted)))
      return [{ bean, why: `which is declared as ${printType(type)}`, help: declare(bean) }];
    const isNamesake = types.some((id) => nameOfId(id).endsWith(name));
    const isCopy = count > 1 && types.length === 1 && methodNames(hierarchy, type).length === count;
    if (!(isNamesake || isCopy) || !hasMethodsOf(hierarchy, type, wanted)) return [];
    if (types.some((id) => nameOfId(id) === name)) {
      const help = 'import the same type in both places; if it comes from a package, install only one copy';
      return [{ bean, why: `whose ${name} is another declaration of that name`, help }];
    }
    return isInterface
      ? [{ bean, why: `which has the methods of ${name} but does not declare it`, help: declare(bean) }]
      : [];
  });
}

import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { formKey, isPlain, printType } from '../../model/type-refs.js';
import type { TypeRef } from '../../model/types.js';
import { isPrimitive, provides } from '../../plan/matching/index.js';
import { beansOf } from '../../plan/matching/resolve.js';
import { elementOf } from '../../plan/typing/demands.js';
import { haveOneName } from '../../plan/typing/kinship.js';
import { isOwn, type Survey } from './asks.js';

/** A site should not get a bean whose type only has the shape of its own. */
export function lookalikeBean({ plan, hierarchy, asks }: Survey): Diagnostic[] {
  return asks.flatMap(({ span, label, type, name, supply, isOwn: isOwnSite }) => {
    const wanted = supply.kind === 'bean' ? type : elementOf(type);
    if (!wanted || !isOwnSite || name !== undefined) return [];
    return beansOf(supply).flatMap((index) => {
      const bean = plan.beans[index]!;
      const isAlike = !provides(hierarchy, bean.type, wanted) && provides(hierarchy, bean.type, wanted, 'alike');
      // A library's declarations spell a composed type out anew, so only a name can show that it is another.
      const canTell = isOwn(bean) || (bean.type.alias ?? bean.type.schema) !== undefined;
      if (!(isAlike && canTell) && !areTwoAliases(bean.type, wanted)) return [];
      const facts = { site: label, wanted: printType(wanted), bean: bean.name };
      const notes = [{ text: `bean ${bean.name}`, span: bean.span, detail: `which is ${printType(bean.type)}` }];
      return report('lookalike-bean', span, facts, { notes });
    });
  });
}

/** `DbUrl` and `RedisUrl` may both be `string`, but whoever declared both meant two things. */
function areTwoAliases(given: TypeRef, wanted: TypeRef): boolean {
  const [ours, theirs] = [given, wanted].map(({ alias, renames }) => (renames ?? alias)?.id);
  return isPrimitive(wanted) && formKey(given) === formKey(wanted) && !!ours && !!theirs && ours !== theirs;
}

/** A type such as `string` says nothing of what a value is for, so it is no reason to set a default aside. */
export function overriddenDefault({ plan, asks }: Survey): Diagnostic[] {
  return asks.flatMap(({ span, label, type, name, supply, site, holder, isOwn: isOwnSite }) => {
    if (supply.kind !== 'bean' || !site?.optional || name !== undefined) return [];
    // The type of `options = { timeout: 5 }` is only that of its default.
    if (!saysNothing(type) && (site.typeSpan || type.kind !== 'plain' || !type.keys)) return [];
    const bean = plan.beans[supply.bean]!;
    const names = [bean.name, ...(bean.marks.qualifiers ?? [])];
    if (
      names.includes(site.name.replace(/^[#_]/, '')) ||
      (bean.type.alias && type.alias) ||
      haveOneName(bean.type, type)
    )
      return [];
    const place = isOwnSite ? span : [holder!, bean].find(isOwn)?.span;
    const facts = { site: label, type: printType(type), bean: bean.name, isOwnSite };
    const notes = [isOwnSite ? { text: `bean ${bean.name}`, span: bean.span } : { text: `site ${site.name}`, span }];
    return place ? report('overridden-default', place, facts, { notes }) : [];
  });
}

function saysNothing(type: TypeRef): boolean {
  if (type.kind === 'union') return type.members.some(saysNothing);
  if (type.kind === 'array') return saysNothing(type.element) || isPlain(type.element, 'any', 'unknown');
  if (type.kind === 'plain') return /^(\(\) => )?(string|number|boolean|bigint|symbol|void)$/.test(type.text);
  if (type.kind !== 'named') return false;
  const isBare = (part: TypeRef) => saysNothing(part) || isPlain(part, 'any', 'unknown');
  return /^lib#(Date|RegExp|Record|(Readonly)?(Map|Set))$/.test(type.id) && type.args.every(isBare);
}

/** A list that a `@Bean` method puts together should not be passed over for all beans of the element's type. */
export function unusedList({ plan, asks, declared }: Survey): Diagnostic[] {
  let taken: ReadonlySet<number> | undefined;
  return asks.flatMap(({ span, label, type, name, supply, holder, isOwn: isOwnSite }) => {
    if (!('beans' in supply) || supply.beans.length === 0 || name !== undefined || !isOwnSite) return [];
    taken ??= new Set([
      ...plan.beans.flatMap(({ edges }) => edges.map(({ to }) => to)),
      ...plan.lookups.flatMap((answer) => beansOf(answer.supply)),
    ]);
    const [list] = declared(type).filter((each) => each !== holder && !taken!.has(each.index));
    // A method that makes such a list, from the beans that it gathers, is no user of one.
    if (!list || declared(type).includes(holder!)) return [];
    const facts = { site: label, type: printType(type), bean: list.name, count: supply.beans.length };
    return report('unused-list', span, facts, { notes: [{ text: `bean ${list.name}`, span: list.span }] });
  });
}

import { nearest } from '../diagnostics/nearest.js';
import { explain } from './explain.js';
import type { BeanView, PlanView } from './format.js';
import { columns, placeText, planTitle, printable, traitsOf } from './words.js';

/** The answer to `prewire why`, or `undefined` where no bean has that name, class or type. */
export function whyText(plans: readonly PlanView[], wanted: string): string | undefined {
  const isNamed = (bean: BeanView) => bean.name === wanted;
  const matches = plans.some(({ beans }) => beans.some(isNamed))
    ? isNamed
    : (bean: BeanView) => namesOf(bean).includes(wanted);
  const answers = plans.map((plan) => plan.beans.filter(matches).map((bean) => beanText(plan, bean)));
  if (answers.every((texts) => texts.length === 0)) return undefined;
  const absent = (plan: PlanView) => printable(`${wanted} is no bean in ${planTitle(plan)} (${placeText(plan.at)}).`);
  return answers.flatMap((texts, index) => (texts.length > 0 ? texts : absent(plans[index]!))).join('\n\n');
}

/** The names that a wrong one may have meant: those spelt nearly alike, then those that contain it. */
export function suggestionsFor(plans: readonly PlanView[], wanted: string): string[] {
  const beans = plans.flatMap((plan) => plan.beans);
  // `userService` and `UserService` are one suggestion.
  const spellings = new Map(
    [...beans.flatMap(namesOf), ...beans.map(({ name }) => name)].map((name) => [name.toLowerCase(), name]),
  );
  const containing = [...spellings]
    .filter(([lower]) => wanted && lower.includes(wanted.toLowerCase()))
    .map(([, name]) => name);
  return [...new Set([...nearest(wanted, spellings.values()), ...containing])].slice(0, 5);
}

function namesOf({ name, type, classes }: BeanView): string[] {
  return [name, type, type.replace(/<.*/s, ''), ...classes];
}

function beanText(plan: PlanView, bean: BeanView): string {
  const traits = traitsOf(bean);
  const head = [
    `${bean.name}: ${bean.type}${traits.length > 0 ? ` [${traits.join(', ')}]` : ''}`,
    `  declared at ${placeText(bean.at)}, in the plan of ${planTitle(plan)} (${placeText(plan.at)})`,
  ];
  const sections = explain(plan, bean).map(({ title, lead, lines }) => {
    const rows = columns(lines.map(({ subject, remark = '', at }) => [subject, remark, at ? placeText(at) : '']));
    return [title, ...(lead ? [printable(lead)] : []), ...rows].join('\n  ');
  });
  return [head.map(printable).join('\n'), ...sections].join('\n\n');
}

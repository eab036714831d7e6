import type { BeanView, PlanView } from './format.js';
import { columns, count, placeText, planTitle, printable, stagesOf, traitsOf } from './words.js';

/** A plan for a terminal: one line for each bean, in the order of the start. */
export function planText(plan: PlanView): string {
  const stages = stagesOf(plan);
  const digits = String(plan.steps.length).length;
  const rows = columns(
    stages.flatMap(({ entries }) =>
      entries.map(({ bean, step }) => [
        String(step ?? '-').padStart(digits),
        bean.name,
        bean.type,
        remarksOn(plan, bean, step !== undefined && plan.steps[step - 1]!.after !== null),
      ]),
    ),
  ).values();
  return [
    printable(`${planTitle(plan)} (${placeText(plan.at)}): ${count(plan.beans.length, 'bean')}`),
    ...stages.map(({ title, entries }) => [title, ...entries.map(() => `  ${rows.next().value}`)].join('\n')),
  ].join('\n\n');
}

function remarksOn({ beans }: PlanView, bean: BeanView, isParallel: boolean): string {
  const traits = [...traitsOf(bean), ...(isParallel && bean.async ? ['parallel'] : [])];
  const list = (verb: string, isLater: boolean) => {
    const ids = new Set(
      bean.dependencies.filter(({ when }) => (when === 'later') === isLater).map((each) => each.bean),
    );
    return ids.size > 0 && `${verb} ${[...ids].map((id) => beans[id]!.name).join(', ')}`;
  };
  const needs = [list('needs', false), list('may ask for', true)].filter(Boolean).join('; ');
  return [traits.length > 0 && `[${traits.join(', ')}]`, needs].filter(Boolean).join(' ');
}

import { chainFrom } from '../explain.js';
import type { BeanId, PlanView } from '../format.js';
import { linksOf, type Link } from '../links.js';

/** The part of a plan that is drawn. */
export interface Excerpt {
  readonly beans: readonly BeanId[];
  readonly links: readonly Link[];
  /** For each bean, how many of its links are left out. */
  readonly hidden: ReadonlyMap<BeanId, number>;
}

// A layered drawing of some hundred beans takes seconds to lay out, and is too large to read once it is there.
const WHOLE = { beans: 60, links: 140 };
const AROUND = { beans: 24, links: 48, chain: 12, distance: 3 };

/** Makes a function that says what to draw for a selection: the same whole each time, or else the bean's surroundings. */
export function excerpts(plan: PlanView): (selected: BeanId | undefined) => Excerpt {
  const links = linksOf(plan);
  if (plan.beans.length <= WHOLE.beans && links.length <= WHOLE.links) {
    const whole = { beans: plan.beans.map(({ id }) => id), links, hidden: new Map() };
    return () => whole;
  }
  const needs = plan.beans.map((): Link[] => []);
  const users = plan.beans.map((): Link[] => []);
  for (const link of links) {
    needs[link.from]!.push(link);
    users[link.to]!.push(link);
  }
  const fallback = plan.steps.findLast(({ bean }) => needs[bean]!.length > 0)?.bean ?? 0;

  return (centre = fallback) => {
    const chain = plan.beans[centre]!.early ? chainFrom(plan, centre).slice(0, AROUND.chain) : [centre];
    const beans = new Set(chain);
    const drawn = new Set(chain.slice(1).flatMap((id, index) => needs[id]!.filter(({ to }) => to === chain[index])));
    // Both directions take turns, so that a bean with a thousand users still shows what it needs.
    let [below, above] = [[centre], [centre]];
    for (let distance = 0; distance < AROUND.distance; distance++) {
      const [down, up] = [below.flatMap((id) => needs[id]!), above.flatMap((id) => users[id]!)];
      [below, above] = [[], []];
      const take = (link: Link | undefined, end: 'from' | 'to', reached: BeanId[]) => {
        if (!link || beans.has(link[end]) || beans.size >= AROUND.beans) return;
        beans.add(link[end]);
        drawn.add(link);
        reached.push(link[end]);
      };
      for (let turn = 0; turn < Math.max(down.length, up.length); turn++) {
        take(down[turn], 'to', below);
        take(up[turn], 'from', above);
      }
    }
    for (const link of [...beans].flatMap((id) => needs[id]!)) {
      // Arrows to a bean that nearly all need, such as a log, would hide the rest.
      const isCommon = users[link.to]!.length > AROUND.beans && link.kind !== 'early';
      if (beans.has(link.to) && !isCommon && drawn.size < AROUND.links) drawn.add(link);
    }
    const hiddenOf = (id: BeanId) => [...needs[id]!, ...users[id]!].filter((link) => !drawn.has(link)).length;
    return { beans: [...beans], links: [...drawn], hidden: new Map([...beans].map((id) => [id, hiddenOf(id)])) };
  };
}

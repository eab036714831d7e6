import type { BeanId, PlanView } from '../format.js';
import { count, printable, stagesOf, traitsOf } from '../words.js';
import { byId, html, onClick, type Element } from './dom.js';

/** The beans of one plan, in the order of the start. */
export interface List {
  /** Keeps the beans that have every word in their name, type, traits or file. Gives them in order. */
  filter(query: string): readonly BeanId[];
  mark(selected: BeanId | undefined): void;
}

export function traitOf(trait: string): Element {
  return html('span', { class: `trait ${trait.replace(' ', '-')}` }, [trait]);
}

export function createList(plan: PlanView, select: (id: BeanId) => void): List {
  const groups = stagesOf(plan).map(({ title, entries }) => {
    const rows = entries.map(({ bean, step }) => {
      const traits = traitsOf(bean);
      const name = printable(bean.name);
      const element = html('div', { role: 'option', id: `bean-${bean.id}`, 'aria-selected': 'false', title: name }, [
        html('span', { class: 'step' }, [String(step ?? '–')]),
        html('span', { class: 'name' }, [name]),
        traits[0] && traitOf(traits[0]),
      ]);
      const words = [name, bean.type, ...bean.classes, ...traits, bean.at.file].join('\n').toLowerCase();
      return { id: bean.id, words, element: onClick(element, () => select(bean.id)) };
    });
    const heading = html('h2', { 'aria-hidden': 'true' }, [title]);
    return {
      rows,
      element: html('div', { role: 'group', 'aria-label': title }, [heading, ...rows.map(({ element }) => element)]),
    };
  });
  byId('order').replaceChildren(...groups.map(({ element }) => element));
  let marked: Element | undefined;

  return {
    filter(query) {
      const wanted = query.toLowerCase().split(/\s+/).filter(Boolean);
      const found = groups.flatMap(({ rows, element }) => {
        const kept = rows.filter((row) => !(row.element.hidden = !wanted.every((word) => row.words.includes(word))));
        element.hidden = kept.length === 0;
        return kept.map(({ id }) => id);
      });
      byId('found').textContent = wanted.length > 0 ? `${found.length} of ${count(plan.beans.length, 'bean')}` : '';
      return found;
    },
    mark(selected) {
      marked?.setAttribute('aria-selected', 'false');
      marked = selected === undefined ? undefined : byId(`bean-${selected}`);
      marked?.setAttribute('aria-selected', 'true');
      marked?.scrollIntoView({ block: 'nearest' });
      for (const control of [byId('order'), byId('search')]) {
        if (marked) control.setAttribute('aria-activedescendant', marked.id);
        else control.removeAttribute('aria-activedescendant');
      }
    },
  };
}

import { explain, type Line } from '../explain.js';
import type { BeanId, BeanView, DiagnosticView, Place, PlanView } from '../format.js';
import { placeText, printable, traitsOf } from '../words.js';
import { html, onClick, type Element } from './dom.js';
import { traitOf } from './list.js';

type Select = (id: BeanId) => void;

/** What `prewire why` says of a bean, with its diagnostics first. */
export function beanDetails(
  plan: PlanView,
  bean: BeanView,
  diagnostics: readonly DiagnosticView[],
  select: Select,
): Element {
  const own = diagnostics.filter(({ message }) => message.includes(`'${bean.name}'`));
  return html('div', {}, [
    html('h2', {}, [printable(bean.name)]),
    html('p', { class: 'soft' }, [printable(`${bean.type}, ${placeText(bean.at)}`)]),
    html('p', { class: 'traits' }, traitsOf(bean).map(traitOf)),
    // The sections show the chain, with links.
    inParts('div', own, (each) =>
      findingOf(each.name === 'early-bean' && each.notes.every(({ at }) => at) ? { ...each, notes: [] } : each),
    ),
    ...explain(plan, bean).map(({ title, lead, lines }) =>
      html('section', {}, [
        html('h3', {}, [title]),
        lead && html('p', {}, [printable(lead)]),
        inParts('ul', lines, (line) => rowOf(line, select)),
      ]),
    ),
  ]);
}

/** What is shown while no bean is selected. */
export function overview(diagnostics: readonly DiagnosticView[]): Element {
  return html('div', {}, [
    html('p', { class: 'soft' }, [
      'Select a bean to see who needs it, when it is created, and what processes and proxies it.',
    ]),
    inParts('div', diagnostics, findingOf),
  ]);
}

function rowOf({ subject, bean, remark, at, fault }: Line, select: Select): Element {
  const text = [printable(subject)];
  return html('li', {}, [
    bean === undefined
      ? html('span', { class: 'subject' }, text)
      : onClick(html('button', { class: 'subject', type: 'button' }, text), () => select(bean)),
    remark && html('span', { class: fault ? 'fault' : 'soft' }, [printable(remark)]),
    at && placeOf(at),
  ]);
}

function placeOf(at: Place): Element {
  return html('span', { class: 'place' }, [printable(placeText(at))]);
}

function findingOf({ code, name, severity, message, at, notes, help }: DiagnosticView): Element {
  return html('div', { class: `finding ${severity}` }, [
    html('p', { class: 'code' }, [`${severity} ${code} ${name}`, at && placeOf(at)]),
    html('p', {}, [printable(message)]),
    notes.length > 0 &&
      html(
        'ul',
        {},
        notes.map((note) => html('li', {}, [printable(note.text), note.at && placeOf(note.at)])),
      ),
    ...help.map((line) => html('p', {}, [html('b', {}, ['help: ']), printable(line)])),
  ]);
}

const AT_FIRST = 20;

/** A long list shows its start, so that what follows it stays within reach. */
function inParts<Item>(tag: string, items: readonly Item[], show: (item: Item) => Element): Element {
  const list = html(tag, { tabindex: -1 }, items.slice(0, AT_FIRST).map(show));
  const more = html('button', { type: 'button' }, [`Show all ${items.length}`]);
  onClick(more, () => {
    for (const item of items.slice(AT_FIRST)) list.append(show(item));
    more.hidden = true;
    list.focus();
  });
  return html('div', {}, [list, items.length > AT_FIRST && more]);
}

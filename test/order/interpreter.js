// Starts a graph the naive way, by recursion, and records who misses which processor. It follows the manual's rules
// and shares nothing with the planner.
//
// The rules leave two things open: how ties between processors are broken, and in which order a bean's dependencies
// are made. Where either can matter, the interpreter tries every way.
import { isFetch } from './graphs.js';

const phases = ['priority', 'ordered', 'regular'];

/**
 * Every distinct result of starting a graph in a profile, as sorted lists:
 * `missed` has `bean/processor` for each processor that takes a bean and did not see it; `early` the beans that missed
 * a required one; `skipped` those to warn of; `lacksProcessor` says whether a required one is not there at all.
 */
export function outcomesOf(graph, profile) {
  const outcomes = new Map();
  for (const pending = [[]]; pending.length > 0;) {
    const script = pending.pop();
    const taken = [];
    const choose = (options) => {
      if (options.length === 1) return options[0];
      if (taken.length >= script.length) {
        for (let other = 1; other < options.length; other++) pending.push([...taken, other]);
      }
      taken.push(script[taken.length] ?? 0);
      return options[taken.at(-1)];
    };
    const outcome = start(graph, profile, choose);
    outcomes.set(JSON.stringify(outcome), outcome);
  }
  return [...outcomes.values()];
}

function start(graph, profile, choose) {
  const beans = new Map(expand(graph, profile).map((bean) => [bean.name, bean]));
  const processors = [...beans.values()].filter(({ role }) => role === 'processor');
  const made = new Set();
  const [missed, early, skipped] = [new Set(), new Set(), new Set()];
  const needsOf = (bean) => bean.needs.filter((name) => beans.has(name));
  const startsProcessor = (name) =>
    !made.has(name) && (beans.get(name).role === 'processor' || needsOf(beans.get(name)).some(startsProcessor));

  function create(name) {
    if (made.has(name)) return;
    const bean = beans.get(name);
    const left = new Set(needsOf(bean));
    while (left.size > 0) {
      const next = [...left].some(startsProcessor) ? choose([...left]) : [...left][0];
      left.delete(next);
      create(next);
    }

    for (const processor of processors.filter((other) => other !== bean && !made.has(other.name) && !bean.isHanded)) {
      const isProxy = processor.name === 'proxy';
      const takesIt = !isProxy && (processor.takes === 'object' || processor.takes === bean.colour);
      const isRequired = isProxy ? bean.cached || bean.advisor : takesIt && processor.takes !== 'object';
      const isExempt = bean.role === 'processor' || bean.origin === 'configuration' || bean.infrastructure;
      if (takesIt && name !== 'proxy') missed.add(`${name}/${processor.name}`);
      if (isRequired || bean.requires === processor.name) early.add(name);
      else if (takesIt && !isExempt) skipped.add(name);
    }
    if (bean.lifetime !== 'prototype') made.add(name);
  }

  // Once every processor exists, no bean can miss one, so the rest of the start is of no interest.
  for (let left; (left = processors.filter(({ name }) => !made.has(name))).length > 0;) {
    const first = Math.min(...left.map(rankOf));
    create(choose(left.filter((processor) => rankOf(processor) === first)).name);
  }

  const lacks = (name) => name !== undefined && !beans.has(name);
  const lacksProcessor = [...beans.values()].some(
    ({ cached, advisor, requires }) => (cached && !graph.caching) || lacks(advisor) || lacks(requires),
  );
  return {
    missed: [...missed].toSorted(),
    early: [...early].toSorted(),
    skipped: [...skipped].toSorted(),
    lacksProcessor,
  };
}

function rankOf({ phase, order }) {
  return phases.indexOf(phase) * 100 + (phase === 'regular' ? 0 : order);
}

/** The beans of a profile, each with the names of those it needs, and with the beans that the graph only implies. */
function expand({ beans, caching }, profile) {
  const present = beans.filter((bean) => !bean.profile || bean.profile === profile);
  const expanded = present.flatMap((bean) => {
    // An object that is handed in needs nothing, and is nothing to a processor.
    if (bean.replaced) return [{ name: bean.name, isHanded: true, needs: [] }];
    const eager = bean.edges.filter((edge) => !isFetch(edge) || edge.when !== 'late');
    const implied = [bean.origin === 'method' && bean.host, bean.advisor].filter(Boolean);
    const namesOf = (edges) => edges.map(({ to }) => to);
    if (bean.origin !== 'product') return [{ ...bean, needs: [...namesOf(eager), ...implied] }];

    const isOwn = ({ how, when }) => how === 'field' || when === 'init';
    const factory = {
      name: `&${bean.name}`,
      infrastructure: bean.infrastructure,
      needs: namesOf(eager.filter((edge) => !isOwn(edge))),
    };
    return [factory, { ...bean, needs: [factory.name, ...namesOf(eager.filter(isOwn)), ...implied] }];
  });

  if (!caching && !present.some(({ role }) => role === 'advisor')) return expanded;
  const needs = present.filter(({ role }) => role === 'manager').map(({ name }) => name);
  return [...expanded, { name: 'proxy', role: 'processor', phase: 'ordered', order: -0.5, needs }];
}

// Random bean graphs, as plain data that knows nothing of the compiler.
//
// bean: { name, origin, host?, lifetime, role?, edges, cached, advisor?, colour?, requires?, infrastructure, profile?,
//         replaced? }
//   origin    component | configuration | configurable, or made by: method | static (of its host) | product (FactoryBean)
//   role      processor (with phase, order and takes) | advisor | manager
// edge: { to, how, when? }
//   how       parameter | optional | field | dependsOn | call | destructured | marked,
//             or fetched: lazy | provider | factory | context | autowire
//   when      construct | init | late: where a fetch stands
//
// A graph that is `bySetting` has the setting `mode` and @ConditionalOnSetting in place of profiles.
import fc from 'fast-check';

export const profiles = ['dev', 'live'];

export const isFetch = ({ how }) => ['lazy', 'provider', 'factory', 'context', 'autowire'].includes(how);
export const isFromMethod = ({ origin }) => origin === 'method' || origin === 'static';

const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([value, weight]) => Array(weight).fill(value)));
const oneIn = (count) => fc.nat(count - 1).map((value) => value === count - 1);

const edgeDraft = fc.record({
  pick: fc.nat(999),
  how: weighted({
    parameter: 4,
    field: 2,
    dependsOn: 2,
    call: 4,
    lazy: 2,
    provider: 1,
    context: 1,
    factory: 2,
    destructured: 1,
    marked: 1,
  }),
  when: weighted({ late: 2, construct: 1, init: 1 }),
});

const beanDraft = fc.record({
  origin: weighted({ component: 4, method: 4, static: 2, configuration: 3, product: 1, configurable: 1 }),
  role: weighted({ none: 9, processor: 5, advisor: 2, manager: 2 }),
  lifetime: weighted({ singleton: 4, lazy: 1, prototype: 1 }),
  phase: weighted({ regular: 1, ordered: 2, priority: 1 }),
  order: fc.integer({ min: -1, max: 2 }),
  takes: weighted({ object: 1, Red: 1, Blue: 1 }),
  colour: weighted({ none: 5, Red: 1, Blue: 1 }),
  cached: oneIn(4),
  advised: oneIn(3),
  requires: oneIn(10),
  infrastructure: oneIn(6),
  onlyInDev: oneIn(6),
  replaced: oneIn(10),
  pick: fc.nat(999),
  position: fc.nat(999),
  edges: fc.array(edgeDraft, { maxLength: 3 }),
});

/** Graphs that are sound but for their order: every dependency exists, and no eager edge closes a cycle. */
export const graphs = fc
  .record({
    drafts: fc.array(beanDraft, { minLength: 2, maxLength: 12, size: 'max' }),
    uncached: oneIn(12),
    bySetting: oneIn(2),
  })
  .map(({ drafts, uncached, bySetting }) => {
    const beans = [];
    for (const draft of drafts) beans.push(beanOf(draft, beans, !uncached));
    for (const [index, bean] of beans.entries()) connect(bean, drafts[index], beans);
    const positionOf = (bean) => drafts[beans.indexOf(bean)].position;
    return { caching: !uncached, bySetting, beans: beans.toSorted((a, b) => positionOf(a) - positionOf(b)) };
  });

const choose = (list, pick) => list[pick % list.length];

function beanOf(draft, earlier, caching) {
  const host = choose(
    earlier.filter(({ origin }) => origin === 'configuration'),
    draft.pick,
  );
  const origin = isFromMethod(draft) && !host ? 'component' : draft.origin;
  const canManage = caching && !earlier.some(({ role }) => role === 'manager');
  const canHaveRole = (origin === 'component' || isFromMethod({ origin })) && (draft.role !== 'manager' || canManage);
  const role = canHaveRole && draft.role !== 'none' ? draft.role : undefined;
  const isSingleton = role || origin === 'configuration' || (origin === 'product' && draft.lifetime === 'prototype');
  const advisors = earlier.filter((bean) => bean.role === 'advisor');

  const bean = {
    // Not in the order of the edges, so that sorting by name puts no dependency first.
    name: `${'mzakqcxfuhpd'[draft.position % 12]}${earlier.length}`,
    origin,
    lifetime: origin === 'configurable' ? 'prototype' : isSingleton ? 'singleton' : draft.lifetime,
    edges: [],
  };
  if (isFromMethod(bean)) bean.host = host.name;
  if (role) bean.role = role;
  if (role === 'processor') Object.assign(bean, { phase: draft.phase, order: draft.order, takes: draft.takes });
  const isPlain = !role && origin === 'component';
  if (draft.onlyInDev && (role ? role !== 'manager' : isPlain && caching)) bean.profile = 'dev';
  else if (draft.replaced && isPlain) bean.replaced = true;
  if (draft.cached && role !== 'manager') bean.cached = true;
  if (draft.advised && !role && advisors.length > 0) bean.advisor = choose(advisors, draft.pick).name;
  if (draft.colour !== 'none' && draft.colour !== bean.takes) bean.colour = draft.colour;
  if (draft.infrastructure) bean.infrastructure = true;
  return bean;
}

function connect(bean, draft, beans) {
  const processors = beans.filter((other) => other.role === 'processor' && other !== bean);
  if (draft.requires && processors.length > 0) bean.requires = choose(processors, draft.pick).name;

  const earlier = beans.slice(0, beans.indexOf(bean));
  const siblings = earlier.filter(
    ({ host, origin, profile }) => host && host === bean.host && !profile && [bean.origin, 'static'].includes(origin),
  );
  for (const { pick, how, when } of draft.edges) {
    const isCall = how === 'call' && siblings.length > 0;
    const isLate = isFetch({ how }) && when === 'late';
    const target = choose(isCall ? siblings : isLate ? beans.filter((other) => other !== bean) : earlier, pick);
    if (!target) continue;

    let edge = isFetch({ how }) ? { how, when } : { how: how === 'call' && !isCall ? 'parameter' : how };
    if (how === 'factory' && target.lifetime !== 'prototype') edge.how = 'provider';
    if (target.origin === 'configurable') edge = { how: 'autowire', when: edge.when ?? 'construct' };
    if (target.profile) edge = { how: 'optional' };
    if (bean.origin === 'configurable') {
      // The container does not construct it, so all that it needs arrives by field.
      if (edge.when === 'construct') edge.when = 'init';
      if (!isFetch(edge)) edge.how = 'field';
      if (target.profile) continue;
    }
    if (edge.when === 'late' || earlier.includes(target)) bean.edges.push({ to: target.name, ...edge });
  }
}

/** The same graph with nothing required, so that it builds, and shows at run time who misses which processor. */
export function withoutRequirements({ beans, ...graph }) {
  const relax = ({ cached: _cached, requires: _requires, advisor: _advisor, ...bean }) =>
    bean.role === 'processor' ? { ...bean, takes: 'object' } : bean;
  return { ...graph, beans: beans.map(relax) };
}

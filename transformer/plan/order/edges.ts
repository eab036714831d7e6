import { named } from '../../model/type-refs.js';
import type { Span } from '../../model/types.js';
import { CACHE_MANAGER, type Defined } from '../beans/definitions.js';
import { flattened, injectionsOf } from '../beans/injections.js';
import type { Wiring } from '../beans/variants.js';
import { beansOf, canAwait, doublesOf, innerHandle, resolve } from '../matching/resolve.js';
import type { Answer, BeanIndex, Edge, Injection } from '../plan.js';
import { startCallsOf, type Creation, type StartCall } from './start-calls.js';

/** All that one bean needs, in the order in which it is created. `answers` are the plan's, by key. */
export function edgesOf(
  wiring: Wiring,
  bean: Defined,
  creation: Creation,
  answers: ReadonlyMap<string, Answer>,
  held: readonly Answer[],
): Edge[] {
  const { pool, complain } = wiring;
  const { source, index } = bean;
  const edges: Edge[] = [];
  const before = (to: BeanIndex | undefined, span: Span, reason: Edge['reason']) => {
    if (to !== undefined && !edges.some((edge) => edge.to === to && edge.reason === reason))
      edges.push({ to, span, reason, when: 'before' });
  };

  for (const target of bean.marks.dependsOn ?? []) {
    const request = {
      span: target.span,
      asker: `@DependsOn of '${bean.name}'`,
      holder: index,
      absence: 'fails-the-call',
    } as const;
    const all =
      'id' in target
        ? [...pool.byType(named(target.id)), ...doublesOf(pool, named(target.id))].filter((each) => each !== bean)
        : [];
    const found = all.length
      ? all.map((each) => each.index)
      : beansOf(
          resolve(
            pool,
            { ...request, ...('id' in target ? { type: named(target.id) } : { name: target.name }) },
            complain,
          ),
        );
    for (const to of found) before(to, target.span, 'depends-on');
  }
  if (source.kind === 'method' && !source.method.isStatic) before(source.configuration, bean.span, 'configuration');
  if (source.kind === 'product') before(source.factory, bean.span, 'factory');
  if (source.kind === 'proxy-processor' && pool.collected.caching) {
    before(
      beansOf(resolve(pool, { type: CACHE_MANAGER, span: bean.span, asker: '' }, () => {}))[0],
      bean.span,
      'cache',
    );
  }

  const calls = startCallsOf(pool.hierarchy, creation);
  const asked = (
    to: BeanIndex,
    call: StartCall | undefined,
    span: Span,
    promised: boolean,
    site?: Injection['site'],
  ) => {
    // A bean may look itself up from its init method on, and a prototype that asks for its own kind gets another.
    const starts = call && (to !== index || (!call.inInit && bean.scope !== 'prototype'));
    edges.push({
      to,
      span: starts ? call.span : span,
      reason: 'get',
      when: starts ? 'during' : 'later',
      promised,
      site,
    });
  };
  const add = (injection: Injection, reason: 'parameter' | 'field', expected = true) => {
    const { site, supply } = injection;
    for (const to of beansOf(supply)) {
      if (supply.kind === 'handle')
        asked(to, calls.handles.get(injection), site.span, innerHandle(supply)!.promised, site);
      else if (to !== index || reason === 'parameter' || supply.kind === 'marked')
        edges.push({
          to,
          span: site.span,
          reason,
          site,
          when: expected ? 'before' : 'later',
          promised: !expected,
          ...(supply.kind === 'either' && { chosen: true }),
        });
    }
  };
  for (const injection of flattened(creation.parameters)) add(injection, 'parameter');
  for (const variant of creation.variants)
    for (const injection of variant.fields) add(injection, 'field', variant.expected);
  const own = new Set(injectionsOf(creation));
  for (const [injection, call] of calls.handles) {
    const { supply, site } = injection;
    if (!own.has(injection) && supply.kind === 'handle')
      for (const to of beansOf(supply)) asked(to, call, site.span, innerHandle(supply)!.promised, site);
  }

  for (const advised of creation.variants.flatMap((variant) => variant.advised)) {
    for (const { bean: advisor, annotation } of advised.advisors)
      before(advisor, annotation?.span ?? advised.method.span, 'advisor');
    for (const { manager, keyGenerator, options, span } of advised.operations) {
      // The default manager is the proxy processor's to start.
      if ('cacheManager' in options) before(manager, span, 'cache');
      before(keyGenerator, span, 'cache');
    }
  }

  const made = [...calls.lookups.keys()].flatMap((key) => answers.get(key) ?? []);
  for (const { lookup, supply, promised } of [...made, ...held.filter((each) => !calls.lookups.has(each.lookup.key))]) {
    for (const to of beansOf(supply))
      asked(to, calls.lookups.get(lookup.key), lookup.span, canAwait({ supply, promised }));
  }
  return edges;
}

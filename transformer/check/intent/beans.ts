import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import type { Use } from '../../model/declarations.js';
import { findMethod, type Member } from '../../model/hierarchy.js';
import { printType } from '../../model/type-refs.js';
import { isPrimitive } from '../../plan/matching/index.js';
import { beansOf } from '../../plan/matching/resolve.js';
import { waitsOf } from '../../plan/order/timing.js';
import type { Injection } from '../../plan/plan.js';
import { hasThen } from '../../plan/typing/thenables.js';
import { isOwn, type Survey } from './asks.js';

/** A class that was written for one request should not become a singleton without a word. */
export function lostScope({ plan }: Survey): Diagnostic[] {
  return plan.beans.flatMap((bean) => {
    if (bean.marks.scope || bean.scope !== 'singleton' || !isOwn(bean)) return [];
    const scoped = bean.variants
      .flatMap(({ chain, expected }) => (expected && chain.find(({ marks }) => marks.scope)) || [])
      .find(({ marks }) => marks.scope !== 'singleton');
    if (!scoped) return [];
    const facts = { bean: bean.name, owner: scoped.name, scope: scoped.marks.scope! };
    return report('lost-scope', bean.span, facts, { notes: [{ text: `class ${scoped.name}`, span: scoped.span }] });
  });
}

/** A promise cannot carry a thenable: it runs it, and gives the result instead. A server that gives itself is safe. */
export function thenableBean({ plan, hierarchy }: Survey): Diagnostic[] {
  const thenables = plan.beans.filter(
    ({ type }) => type.kind === 'named' && !type.id.startsWith('lib#') && hasThen(hierarchy, type),
  );
  if (thenables.length === 0) return [];
  const { started, waits } = waitsOf(plan);
  const promised = new Set([
    ...plan.beans.flatMap(({ edges }) =>
      edges.flatMap((edge) => (edge.promised && edge.reason === 'get' ? edge.to : [])),
    ),
    ...plan.lookups.flatMap((answer) => (answer.promised ? beansOf(answer.supply) : [])),
  ]);
  return thenables
    .filter((bean) => isOwn(bean) && (promised.has(bean.index) || (waits.has(bean.index) && !started.has(bean.index))))
    .map(({ name, span, type }) => report('thenable-bean', span, { bean: name, type: printType(type) }));
}

/** A call of a `@Bean` method gives the bean, so what it passes should be what the bean is made with anyway. */
export function ignoredArguments({ plan }: Survey): Diagnostic[] {
  return plan.beans.flatMap((configuration) => {
    if (configuration.overrides.length === 0) return [];
    const { chain, fields } = configuration.variants[0]!;
    const isIt = (member: Member, { owner, method }: Member) =>
      member.method.name === method.name &&
      member.method.isStatic === method.isStatic &&
      (member.owner === owner || !method.name.startsWith('#'));
    const made = plan.beans.filter(
      ({ source }) => source.kind === 'method' && source.configuration === configuration.index,
    );
    const beanOf = (member: Member | undefined) =>
      member && made.find(({ source }) => source.kind === 'method' && isIt(source, member));
    const held = [...configuration.parameters, ...fields];

    const check = (use: Use, owner: Member['owner'], caller?: Member): Diagnostic[] => {
      if (use.kind !== 'member' || !use.given || use.receiver === 'super' || use.receiver === 'prototype') return [];
      const isStatic = use.receiver === 'class' || (caller?.method.isStatic ?? false);
      const member = (name: string) => findMethod(chain, name, isStatic, owner);
      const bean = beanOf(member(use.name));
      const isInjected = (given: number | string | boolean, parameter: Injection | undefined) => {
        if (typeof given === 'boolean' || !parameter) return given !== false;
        const passed =
          typeof given === 'number' ? beanOf(caller)?.parameters[given] : held.find(({ site }) => site.field === given);
        if (passed) return sourceOf(passed) === sourceOf(parameter);
        const called = typeof given === 'string' && configuration.overrides.find(({ method }) => method.name === given);
        if (called) return JSON.stringify(called.supply) === JSON.stringify(parameter.supply);
        // A helper's parameter may well hand on a bean. A plain value is there to vary.
        return typeof given === 'number' && !isPrimitive(parameter.site.type);
      };
      const at = bean ? use.given.findIndex((given, index) => !isInjected(given, bean.parameters[index])) : -1;
      const parameter = bean?.parameters[at]?.site.name;
      return parameter ? [report('ignored-arguments', use.span, { method: use.name, bean: bean.name, parameter })] : [];
    };
    return chain
      .filter(({ origin }) => origin === 'source')
      .flatMap((owner) => [
        ...owner.constructorUses.flatMap((use) => check(use, owner)),
        ...owner.methods.flatMap((method) => method.uses.flatMap((use) => check(use, owner, { owner, method }))),
      ]);
  });
}

/** Text that is equal for two sites that get the same value. */
function sourceOf({ site, supply }: Injection): string {
  return JSON.stringify([supply, site.setting?.key]);
}

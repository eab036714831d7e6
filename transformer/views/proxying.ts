import { bypassingCalls } from '../check/advice/bypassing-calls.js';
import { memberKey } from '../model/hierarchy.js';
import type { Model } from '../model/program.js';
import { nameOfId } from '../model/type-refs.js';
import type { Span } from '../model/types.js';
import type { AdvisedMethod, Bean, Plan, Variant } from '../plan/plan.js';
import type { MethodView, Place, ProxyView, SelfCallView } from './format.js';

/** What a bean's proxy wraps, and which of the bean's own calls go through it. */
export function describeProxy(
  model: Model,
  plan: Plan,
  bean: Bean,
  applied: boolean,
  locate: (span: Span) => Place,
): ProxyView | null {
  const variants = bean.variants.filter(({ expected, advised }) => expected && advised.length > 0);
  if (variants.length === 0) return null;
  // The rule is asked, so that this view and the warnings cannot disagree. The end of its chain is the call itself.
  const bypassing = new Set(
    bypassingCalls(model, { ...plan, beans: [bean] }).map(({ span, notes }) => notes.at(-1)?.span ?? span),
  );
  const calls = variants.flatMap((variant) => selfCallsOf(variant, bypassing, locate));
  return {
    applied,
    methods: distinct(variants.flatMap(({ advised }) => advised.map((each) => describeMethod(each, locate)))),
    selfCalls: distinct(applied ? calls : calls.map((call) => ({ ...call, proxied: 'never' }))),
  };
}

function describeMethod(
  { owner, method, advisors, operations }: AdvisedMethod,
  locate: (span: Span) => Place,
): MethodView {
  return {
    name: method.name,
    class: owner.name,
    at: locate(method.span),
    advisors: advisors.map(({ bean, annotation }) => ({
      bean,
      annotation: annotation ? nameOfId(annotation.id) : null,
    })),
    caching: operations.map(({ kind, names }) => ({ annotation: kind, caches: names })),
  };
}

function selfCallsOf(
  { chain, advised }: Variant,
  bypassing: ReadonlySet<Span | undefined>,
  locate: (span: Span) => Place,
): SelfCallView[] {
  const wrapped = new Map(advised.map((each) => [memberKey(each.owner, each.method.name), each]));
  return chain.flatMap((owner, position) => {
    const bodies = [
      { name: 'constructor', uses: owner.constructorUses },
      ...owner.methods.filter((each) => !each.isStatic),
    ];
    return bodies.flatMap(({ name: caller, uses }) =>
      uses.flatMap((use): SelfCallView[] => {
        if (use.kind !== 'member' || use.receiver === 'class' || use.how === 'write') return [];
        const target = wrapped.get(memberKey(owner, use.name));
        // Inside an override, `super.m()` is the same call going on.
        if (!target || (use.receiver !== 'this' && use.name === caller)) return [];
        const runsBase =
          use.receiver === 'prototype' || (use.receiver === 'super' && chain.indexOf(target.owner) <= position);
        const early = caller === 'constructor' ? 'never' : 'after-construction';
        const proxied = runsBase ? 'never' : bypassing.has(use.span) ? early : 'always';
        return [{ caller, receiver: use.receiver, method: use.name, at: locate(use.span), proxied }];
      }),
    );
  });
}

/** The classes that one factory can return often share a base. */
function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

import { isPrimitive } from '../../plan/matching/index.js';
import type { Variant } from '../../plan/plan.js';
import { hasWork } from '../needs.js';
import { quote } from '../text.js';
import type { BeanSubject, Branch } from './subject.js';

/** Decides, at build time or by the object's class, which variant applies. */
export function branchesOf({ scope, bean, target }: BeanSubject): {
  opening: string[];
  branches: Branch[];
  isNew: string | true;
} {
  const { emission } = scope;
  const dispatches = emission.dispatches(bean);
  const wired = () =>
    scope.named('wired', 'wired', (name) => scope.shared.push(`const ${name} = new globalThis.WeakSet();`));
  const claim = () => `${scope.runtime('variants', 'claim')}(${wired()}, ${target})`;
  if (!dispatches && !bean.open) {
    // A factory whose result is not known may return this very object.
    const mayReturn =
      scope.hasOpenBeans &&
      !bean.alias &&
      (bean.source.kind !== 'class' || bean.variants.some((each) => hasWork(each) || each.destroys.length > 0));
    return {
      opening: mayReturn && !isPrimitive(bean.type) ? [`${claim()};`] : [],
      branches: bean.exact ? bean.variants.map((each) => [true, each]) : [],
      isNew: true,
    };
  }
  const kind = scope.local(`${bean.name}Class`);
  const byMarker = new Map<string | undefined, Variant>();
  for (const variant of dispatches ? bean.variants : []) {
    const marker = variant.chain.find(emission.isMarked)?.key;
    const first = byMarker.get(marker);
    // Classes without a marker cannot be told apart; the proxy drops the wrappers of methods that an object lacks.
    const more = variant.advised.filter(
      ({ method }) => !first?.advised.some((each) => each.method.name === method.name),
    );
    byMarker.set(
      marker,
      first
        ? {
            ...first,
            advised: [...first.advised, ...more],
            processors: first.processors.filter((each) => variant.processors.includes(each)),
          }
        : variant,
    );
  }
  const foreseen = [...byMarker.keys()].flatMap((marker) => (marker ? [` && ${kind} !== ${quote(marker)}`] : []));
  const check =
    dispatches && bean.open
      ? [`if (${kind}${foreseen.join('')}) ${scope.runtime('variants', 'unforeseen')}(${kind});`]
      : [];
  const branches = [...byMarker].map(([marker, variant]): Branch => [`${kind} === ${quote(marker)}`, variant]);
  return { opening: [`const ${kind} = ${claim()};`, ...check], branches, isNew: `${kind} !== null` };
}

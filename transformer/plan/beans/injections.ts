import type { Bean, Injection } from '../plan.js';

/** Some injections, with each destructured parameter taken apart. */
export function flattened(injections: readonly Injection[]): Injection[] {
  return injections.flatMap((each) => (each.supply.kind === 'object' ? each.supply.parts : each));
}

/** All of a bean's sites: its parameters, then the fields of each class that it may have. */
export function injectionsOf({ parameters, variants }: Pick<Bean, 'parameters' | 'variants'>): Injection[] {
  return [...flattened(parameters), ...variants.flatMap(({ fields }) => fields)];
}

/** The `Arg` parameters, in the order in which `Factory.create` fills them. */
export function argumentSites({ parameters }: Bean): Injection[] {
  return flattened(parameters).filter(({ supply }) => supply.kind === 'argument');
}

/** The sites that whoever asks for a bean must fill. */
export function inputsOf(bean: Bean): Injection[] {
  return injectionsOf(bean).filter(({ supply }) => supply.kind === 'argument' || supply.kind === 'point');
}

/** The first input that a bean cannot do without, and that its asker does not give. */
export function lackingInput(
  bean: Bean,
  gives: { readonly argument: boolean; readonly point: boolean },
): Injection | undefined {
  return inputsOf(bean).find(({ site, supply }) => !site.optional && !site.rest && !gives[supply.kind as 'point']);
}

/** Whether a bean is handed the context, and so may make any look-up. */
export function holdsContext(bean: Bean): boolean {
  return injectionsOf(bean).some(
    ({ supply }) => (supply.kind === 'handle' ? supply.supply : supply).kind === 'context',
  );
}

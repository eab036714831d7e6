import type { CompileOptions } from '../compilation.js';
import type { Declaration } from '../model/declarations.js';
import { chainOf, instanceType, type Hierarchy } from '../model/hierarchy.js';
import { hasAdvising, inheritedMethods, isAnnotated } from '../model/inheritance.js';
import { hasForeignDecorators } from '../model/modules.js';
import type { Model } from '../model/program.js';
import type { DeclarationId } from '../model/types.js';
import { planLoading } from '../plan/loading/index.js';
import type { Bean, Plan, Variant } from '../plan/plan.js';
import { gatedMembers } from './classes/gates.js';
import { hostedClasses } from './classes/nest.js';
import type { Emission } from './emission.js';
import { classesToMark } from './plan/open-lookups.js';

/** The hooks of a variant that depend on its class. A factory's object is asked for a disposal method at shutdown. */
export function hasWork({ fields, inits, destroys, advised, processors }: Variant): boolean {
  return (
    fields.length + inits.length + advised.length + processors.length > 0 ||
    destroys.some(({ method }) => !method.name.startsWith('[Symbol.'))
  );
}

export function prepare(
  model: Model,
  hierarchy: Hierarchy,
  sources: Emission['sources'],
  plans: readonly Plan[],
  options: CompileOptions,
): Emission {
  const lineageOf = (declaration: Declaration) => hierarchy.lineage(instanceType(declaration));
  const classes = [...model.declarations.values()].filter(
    ({ kind, origin }) => kind !== 'interface' && origin !== 'foreign',
  );
  const annotated = new Set(classes.filter((each) => isAnnotated(lineageOf(each))));
  const beans = plans.flatMap((plan) => plan.beans);

  const advised = new Map<DeclarationId, Map<string, boolean>>();
  const note = (chain: readonly Declaration[], methods: readonly Pick<Variant['advised'][number], 'method'>[]) => {
    for (const { id } of methods.length ? chain : []) {
      const names = advised.get(id) ?? new Map<string, boolean>();
      for (const { method } of methods)
        names.set(method.name, names.get(method.name) || method.visibility === 'public');
      advised.set(id, names);
    }
  };
  for (const lineage of [...annotated].map(lineageOf).filter(hasAdvising)) {
    note(
      chainOf(lineage),
      inheritedMethods(lineage).filter(({ caching, advice }) => caching.length + advice.length > 0),
    );
  }
  for (const variant of beans.flatMap((bean) => bean.variants)) note(variant.chain, variant.advised);

  const shared = new Set<DeclarationId>();
  for (const plan of plans) {
    for (const { source } of plan.beans)
      if (source.kind === 'class' && source.declaration.span.file !== plan.call.span.file)
        shared.add(source.declaration.id);
  }
  for (const { nestExports = [], call } of plans) {
    for (const { token } of nestExports)
      if (model.declarations.get(token.id)?.span.file !== call.span.file) shared.add(token.id);
  }
  for (const { contributes, span } of options.library ? classes : []) {
    for (const { id } of contributes ?? []) if (model.declarations.get(id)?.span.file !== span.file) shared.add(id);
  }

  const dispatches = (bean: Bean) =>
    !bean.exact && !bean.alias && (bean.variants.some(hasWork) || (bean.open && annotated.size > 0));
  const dispatched = beans.filter((bean) => (bean.source.kind === 'given' && !bean.hosted) || dispatches(bean));
  const working = new Set(
    dispatched.flatMap((bean) => bean.variants.filter(hasWork).map(({ declaration }) => declaration)),
  );
  const marks = options.library === true || dispatched.length > 0;
  const isMarked = (declaration: Declaration) =>
    declaration.origin === 'source'
      ? declaration.kind !== 'interface' && marks && (annotated.has(declaration) || working.has(declaration))
      : annotated.has(declaration);
  const gated = gatedMembers(hierarchy, plans, options.library ? [...annotated] : []);
  const passable = classesToMark(model, hierarchy, plans, options.library);
  const which = options.host?.keepsNames;
  const keepsNames = which === 'all' || (which === 'decorated' && hasForeignDecorators(model.modules));
  const loading = planLoading(model, plans, options.host);
  return {
    model,
    sources,
    plans,
    options,
    loading,
    keepsNames,
    advised,
    gated,
    hosted: hostedClasses(beans.flatMap(({ hosted, variants }) => (hosted ? variants.filter(hasWork) : []))),
    passable,
    shared,
    isMarked,
    dispatches,
  };
}

import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { hasErrors, report } from '../diagnostics/report.js';
import type { Declaration, Marks } from '../model/declarations.js';
import { instanceType } from '../model/hierarchy.js';
import { named, nameOfId } from '../model/type-refs.js';
import type { Span, TypeRef } from '../model/types.js';
import type { Program } from './rules.js';

/** Marks that describe one bean, and so do not pass to a subclass or through a `@Bean` method. */
const NOT_INHERITED: readonly (readonly [keyof Marks, string])[] = [
  ['primary', 'Primary'],
  ['qualifiers', 'Qualifier'],
  ['scope', 'Scope'],
  ['lazy', 'Lazy'],
  ['dependsOn', 'DependsOn'],
  ['profiles', 'Profile'],
  ['ifMissing', 'ConditionalOnMissingBean'],
  ['replaces', 'Replaces'],
];

/** An annotation should take effect in at least one context. */
export function unusedAnnotation({ planner: { model, hierarchy }, planned, diagnostics }: Program): Diagnostic[] {
  // A program without a context is a library; after an error, a class may be unused because of it.
  if (planned.length === 0 || hasErrors(diagnostics)) return [];
  const plans = planned.map(({ plan }) => plan);
  const reached = new Set(plans.flatMap((plan) => [...plan.reached.keys()]));
  const types: TypeRef[] = [...reached].map((id) => named(id));
  for (const bean of plans.flatMap((plan) => plan.beans))
    types.push(bean.type, ...bean.variants.map(({ declaration }) => instanceType(declaration)));
  // What a factory makes counts even where its profile is in no plan, or a double replaces it.
  for (const { declaration } of types.flatMap((type) => hierarchy.lineage(type))) {
    for (const { factory, returned } of declaration.methods)
      types.push(...(factory ? [factory.type] : []), ...(returned?.classes ?? []));
  }
  const used = new Set(types.flatMap((type) => hierarchy.lineage(type)).map(({ declaration }) => declaration));

  return [...model.declarations.values()].flatMap((declaration) => {
    const { id, name, role, marks, origin } = declaration;
    if (origin !== 'source' || reached.has(id)) return [];
    const mark = role ? undefined : NOT_INHERITED.find(([key]) => marks[key]);
    if (mark) {
      const help = `mark ${name} @Component(), or move the annotation to the bean's own class or @Bean method`;
      return report('unused-annotation', declaration.span, {
        what: `@${mark[1]}`,
        why: `${name} is not itself a bean`,
        help,
      });
    }
    const first = used.has(declaration) ? undefined : firstAnnotation(declaration);
    if (!first) return [];
    const help =
      declaration.kind !== 'class'
        ? `let a bean ${declaration.kind === 'interface' ? 'implement' : 'extend'} ${name}`
        : role
          ? `add its folder to @ComponentScan, or add @Import(${name})`
          : `mark ${name} @Component() and scan or import it, or return it from a @Bean method`;
    return report('unused-annotation', first.span, { what: `@${first.name}`, why: `no bean is a ${name}`, help });
  });
}

/** A component that no scan takes is a choice; its injection and lifecycle go with it, but caching and advice are missed silently. */
function firstAnnotation(declaration: Declaration): { name: string; span: Span } | undefined {
  const { methods, fields, role, enablesCaching, span } = declaration;
  const advising = [declaration, ...methods].flatMap(({ caching, advice }) => [
    ...caching.map((each) => ({ name: each.kind as string, span: each.span })),
    ...advice.map((each) => ({ name: nameOfId(each.id), span: each.span })),
  ]);
  if (role) return advising[0];
  return [
    ...advising,
    ...fields.map((site) => ({ name: site.setting ? 'Value' : 'Autowired', span: site.span })),
    ...methods
      .filter((each) => each.lifecycle || each.factory)
      .map((each) => ({
        name: each.factory ? 'Bean' : each.lifecycle === 'init' ? 'PostConstruct' : 'PreDestroy',
        span: each.span,
      })),
    ...(enablesCaching ? [{ name: 'EnableCaching', span: enablesCaching }] : []),
    ...(declaration.contributes ? [{ name: declaration.scans.length ? 'ComponentScan' : 'Import', span }] : []),
  ][0];
}

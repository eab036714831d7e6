import type { Declaration, Marks } from '../../model/declarations.js';
import { nameOfId } from '../../model/type-refs.js';
import type { Span } from '../../model/types.js';

/** What an annotation needs of the class or the interface that has it. */
export type Need =
  /** That it is itself a bean. */
  | 'bean'
  /** That it is a class which a plan constructs, or the base of one. */
  | 'configuring'
  /** That some bean runs its code, whoever made that bean. */
  | 'running'
  /** That some bean is of its type. */
  | 'related'
  /** That it reaches a method of some bean. */
  | 'covering';

/** One annotation. */
export interface Entry {
  /** As it is called in a message. */
  readonly what: string;
  readonly span: Span;
  readonly needs: Need;
  /** Whether it is a cache annotation or an advice. */
  readonly advises?: boolean;
}

/** Every mark must say what it needs. Those that describe one bean pass neither to a subclass nor through a `@Bean` method. */
const MARKS: Readonly<Record<Exclude<keyof Marks, 'name'>, readonly [decorator: string, needs: Need]>> = {
  pointcuts: ['Advisor', 'running'],
  primary: ['Primary', 'bean'],
  qualifiers: ['Qualifier', 'bean'],
  scope: ['Scope', 'bean'],
  lazy: ['Lazy', 'bean'],
  dependsOn: ['DependsOn', 'bean'],
  profiles: ['Profile', 'bean'],
  ifMissing: ['ConditionalOnMissingBean', 'bean'],
  replaces: ['Replaces', 'bean'],
  order: ['Order', 'running'],
  priority: ['PriorityOrdered', 'running'],
  requires: ['RequiresProcessor', 'running'],
  infrastructure: ['Infrastructure', 'running'],
};

/** All the annotations of a declaration. Those whose loss is hardest to notice come first. */
export function entriesOf(declaration: Declaration): Entry[] {
  const { name, span, methods, fields, marks, role, enablesCaching, imports, scans } = declaration;
  const advising = ({ caching, advice }: Pick<Declaration, 'caching' | 'advice'>, needs: Need): Entry[] => [
    ...caching.map((each) => ({ what: `@${each.kind}`, span: each.span, needs, advises: true })),
    ...advice.map((each) => ({ what: `@${nameOfId(each.id)}`, span: each.span, needs, advises: true })),
  ];
  const entry = (what: string, at: Span | undefined, needs: Need): Entry[] => (at ? [{ what, span: at, needs }] : []);
  const marked = Object.entries(MARKS).flatMap(([key, [decorator, needs]]) => {
    const at = key === 'pointcuts' ? marks.pointcuts?.[0]?.span : marks[key as keyof Marks] ? span : undefined;
    return entry(`@${decorator}`, at, needs);
  });
  const stereotype = {
    configuration: '@Configuration',
    configurable: '@Configurable',
    component: `marking ${name} as a component`,
  };
  return [
    ...advising(declaration, 'covering'),
    ...methods.flatMap((method) => advising(method, method.isAbstract ? 'related' : 'running')),
    ...(role && !marks.pointcuts ? entry(stereotype[role], span, 'running') : []),
    ...marked,
    ...fields.flatMap((site) => entry(site.setting ? '@Value' : '@Autowired', site.span, 'running')),
    ...methods.flatMap(({ factory, lifecycle, span: at }) => [
      ...entry('@Bean', factory && at, 'configuring'),
      ...entry(lifecycle === 'init' ? '@PostConstruct' : '@PreDestroy', lifecycle && at, 'running'),
    ]),
    ...entry('@EnableCaching', enablesCaching, 'configuring'),
    ...entry('@ComponentScan', scans[0] && span, 'configuring'),
    ...entry('@Import', imports[0] && span, 'configuring'),
  ];
}

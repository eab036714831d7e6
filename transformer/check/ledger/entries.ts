import { ANNOTATIONS, type Need } from '../../model/annotations.js';
import type { Declaration } from '../../model/declarations.js';
import { nameOfId } from '../../model/type-refs.js';
import type { Span } from '../../model/types.js';

/** One annotation. */
export interface Entry {
  /** As it is called in a message. */
  readonly what: string;
  readonly span: Span;
  readonly needs: Need;
  /** Whether it is a cache annotation or an advice. */
  readonly advises?: boolean;
}

/** All the annotations of a declaration. Those whose loss is hardest to notice come first. */
export function entriesOf(declaration: Declaration): Entry[] {
  const { name, span, methods, fields, marks, role, enablesCaching, imports, scans } = declaration;
  const advising = ({ caching, advice }: Pick<Declaration, 'caching' | 'advice'>, needs: Need): Entry[] => [
    ...caching.map((each) => ({ what: `@${each.kind}`, span: each.span, needs, advises: true })),
    ...advice.map((each) => ({ what: `@${nameOfId(each.id)}`, span: each.span, needs, advises: true })),
  ];
  const entry = (what: string, at: Span | undefined, needs: Need): Entry[] => (at ? [{ what, span: at, needs }] : []);
  const marked = [...ANNOTATIONS].flatMap(([decorator, { mark }]) => {
    if (!mark || !marks[mark.name]) return [];
    return entry(`@${decorator}`, mark.name === 'pointcuts' ? marks.pointcuts![0]?.span : span, mark.needs);
  });
  const stereotype = {
    configuration: '@Configuration',
    configurable: '@Configurable',
    component: `marking ${name} as a component`,
  };
  return [
    ...advising(declaration, 'covering'),
    ...methods.flatMap((method) => advising(method, method.isAbstract ? 'related' : 'running')),
    ...methods.flatMap(({ markers = [] }) =>
      markers.flatMap((each) => entry(`@${nameOfId(each.id)}`, each.span, 'running')),
    ),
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

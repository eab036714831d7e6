import type { Note } from '../diagnostics/diagnostic.js';
import { titleOf } from '../plan/order/missed.js';
import { isEager } from '../plan/order/schedule.js';
import type { BeanIndex, Edge, Plan } from '../plan/plan.js';

/** One edge, with the bean that has it. */
export interface Link {
  readonly from: BeanIndex;
  readonly edge: Edge;
}

/** Returns a function that gives the shortest chain of eager edges to a bean from a root, the bean's own link first. */
export function chainFinder(plan: Plan): (root: BeanIndex, bean: BeanIndex) => Link[] {
  const trees = new Map<BeanIndex, Map<BeanIndex, Link | undefined>>();
  return (root, bean) => {
    let tree = trees.get(root);
    if (!tree) {
      trees.set(root, (tree = new Map([[root, undefined]])));
      for (const from of tree.keys()) {
        for (const edge of plan.beans[from]!.edges)
          if (isEager(edge) && !tree.has(edge.to)) tree.set(edge.to, { from, edge });
      }
    }
    const chain: Link[] = [];
    for (let link = tree.get(bean); link; link = tree.get(link.from)) chain.push(link);
    return chain;
  };
}

const LONGEST = 24;

/** `needed by` lines. The middle of a very long chain is left out. */
export function chainNotes(plan: Plan, chain: readonly Link[], verb = 'needed by'): Note[] {
  const note = ({ from, edge }: Link): Note => {
    const bean = plan.beans[from]!;
    const details = [
      reasonOf(plan, edge),
      bean.processor &&
        bean.source.kind !== 'proxy-processor' &&
        `a post-processor of the ${bean.processor.phase} phase`,
    ];
    const name = bean.source.kind === 'proxy-processor' ? titleOf(bean) : bean.name;
    return {
      text: `${verb} ${name}`,
      span: edge.span,
      detail: details.filter(Boolean).reverse().join(', ') || undefined,
    };
  };
  if (chain.length <= LONGEST) return chain.map(note);
  return [
    ...chain.slice(0, LONGEST / 2).map(note),
    { text: `... ${chain.length - LONGEST} more` },
    ...chain.slice(-LONGEST / 2).map(note),
  ];
}

function reasonOf(plan: Plan, edge: Edge): string | undefined {
  const { source, name } = plan.beans[edge.to]!;
  switch (edge.reason) {
    case 'configuration':
      return `whose @Bean method is not static and so needs ${source.kind === 'class' ? source.declaration.name : name}`;
    case 'depends-on':
      return 'through @DependsOn';
    case 'advisor':
      return `which ${name} advises`;
    case 'cache':
      return 'for its caching';
    case 'bean-call':
      return 'which calls that @Bean method';
    case 'get':
      return edge.when === 'during' ? 'which asks for it while it is being created' : undefined;
    default:
      return undefined;
  }
}

import type { BeanView, PlanView } from './format.js';
import { linksOf } from './links.js';
import { planTitle, printable, stagesOf, traitsOf } from './words.js';

const RED = '#c62f3e';
const FILLS = { early: '#fde8ea', proxied: '#dff5ec', processor: '#ece8fd', plain: '#ffffff' };

function lookOf({ early, proxy, processor }: BeanView): keyof typeof FILLS {
  return early ? 'early' : proxy?.applied ? 'proxied' : processor ? 'processor' : 'plain';
}

function labelOf(bean: BeanView, step: number | undefined): string[] {
  return [bean.name, [step ? `step ${step}` : 'on demand', ...traitsOf(bean)].join(', ')];
}

/** Nodes are numbered, so that a name from the source only ever stands in a label. */
function nodeOf(plan: number, bean: number): string {
  return `p${plan}b${bean}`;
}

/** Plans as one Mermaid flowchart. */
export function mermaid(plans: readonly PlanView[]): string {
  // Labels are read as Markdown and HTML, and directives are found even inside them.
  const text = (raw: string) => printable(raw).replace(/[^\p{L}\p{N} ,]/gu, (each) => `#${each.codePointAt(0)};`);
  const arrows = plans.flatMap((plan, index) => linksOf(plan).map((link) => ({ ...link, index })));
  const marked = arrows.flatMap(({ kind }, position) => (kind === 'early' ? position : []));
  const ARROWS = { early: '==>', eager: '-->', later: '-.->' };
  return [
    'flowchart TB',
    ...plans.flatMap((plan, index) => [
      `  subgraph p${index}["${text(planTitle(plan))}"]`,
      ...stagesOf(plan).flatMap(({ title, entries }, stage) => [
        `    subgraph p${index}s${stage}["${title}"]`,
        ...entries.map(
          ({ bean, step }) =>
            `      ${nodeOf(index, bean.id)}["${labelOf(bean, step).map(text).join('<br>')}"]:::${lookOf(bean)}`,
        ),
        '    end',
      ]),
      '  end',
    ]),
    ...arrows.map(({ index, from, to, kind }) => `  ${nodeOf(index, from)} ${ARROWS[kind]} ${nodeOf(index, to)}`),
    ...Object.entries(FILLS).map(
      ([look, fill]) => `  classDef ${look} fill:${fill},color:#1c2230,stroke:${look === 'early' ? RED : '#8791a5'}`,
    ),
    ...(marked.length > 0 ? [`  linkStyle ${marked.join()} stroke:${RED},stroke-width:3px`] : []),
  ].join('\n');
}

/** Plans as one Graphviz graph. */
export function dot(plans: readonly PlanView[]): string {
  // Graphviz expands entities, and escapes such as `\N`, in a quoted label too.
  const text = (raw: string) => printable(raw).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  const STYLES = { early: ` [color="${RED}", penwidth=2.5]`, eager: '', later: ' [style=dashed]' };
  return [
    'digraph prewire {',
    '  graph [fontname="Helvetica", color="#c5cbd8"];',
    '  node [fontname="Helvetica", shape=box, style="rounded,filled"];',
    ...plans.flatMap((plan, index) => [
      `  subgraph cluster_p${index} {`,
      `    label="${text(planTitle(plan))}";`,
      ...stagesOf(plan).flatMap(({ title, entries }, stage) => [
        `    subgraph cluster_p${index}s${stage} {`,
        `      label="${title}";`,
        ...entries.map(({ bean, step }) => {
          const look = `fillcolor="${FILLS[lookOf(bean)]}"${bean.early ? `, color="${RED}"` : ''}`;
          return `      ${nodeOf(index, bean.id)} [label="${labelOf(bean, step).map(text).join('\\n')}", ${look}];`;
        }),
        '    }',
      ]),
      ...linksOf(plan).map(
        ({ from, to, kind }) => `    ${nodeOf(index, from)} -> ${nodeOf(index, to)}${STYLES[kind]};`,
      ),
      '  }',
    ]),
    '}',
  ].join('\n');
}

import type { BeanId, PlanView } from '../format.js';
import { count, printable } from '../words.js';
import { byId, onClick, svg, type Element } from './dom.js';
import { excerpts, type Excerpt } from './excerpt.js';
import { layOut, scaleToFit, type Box, type Drawing } from './layout.js';

/** The drawing of one plan's dependencies. */
export interface Canvas {
  /** Marks the selection, and dims the beans that a search has not found. */
  show(selected: BeanId | undefined, found: ReadonlySet<BeanId> | undefined): void;
  zoom(factor: number): void;
  fit(): void;
}

/** A drawing opens no smaller than `legible`, and scrolls instead. */
const SCALES = { least: 0.1, legible: 0.65, opening: 1.15, most: 3 };

export function createCanvas(plan: PlanView, select: (id: BeanId) => void): Canvas {
  const frame = byId('canvas');
  const excerptFor = excerpts(plan);
  const space = () => ({ width: frame.clientWidth, height: frame.clientHeight });
  let drawn: { excerpt: Excerpt; drawing: Drawing; root: Element; nodes: Element[]; wires: Element[] } | undefined;
  let last: BeanId | undefined;
  let scale = 1;

  function draw(excerpt: Excerpt): void {
    // Without the last drawing's scroll bars, the space is measured right.
    frame.replaceChildren();
    const drawing = layOut(plan, excerpt, space());
    const chained = new Set(excerpt.links.filter(({ kind }) => kind === 'early').map(({ from }) => from));
    const nodes = drawing.boxes.map((box) => onClick(nodeOf(plan, box, chained.has(box.id)), () => select(box.id)));
    const wires = drawing.wires.map(({ link, path }) => svg('path', { class: `link ${link.kind}`, d: path }));
    const tips = svg('defs', {}, ['tip', 'tip-near', 'tip-early'].map(tipOf));
    const root = svg('svg', { viewBox: `0 0 ${drawing.width} ${drawing.height}` }, [tips, ...wires, ...nodes]);
    drawn = { excerpt, drawing, root, nodes, wires };
    resize(Math.max(SCALES.legible, Math.min(SCALES.opening, scaleToFit(drawing, space()))));
    frame.replaceChildren(root);
    const [shown, all] = [excerpt.beans.length, plan.beans.length];
    byId('extent').textContent =
      excerpt.hidden.size === 0
        ? 'An arrow points to what a bean needs.'
        : `${shown} of ${count(all, 'bean')}, around ${printable(plan.beans[excerpt.beans[0]!]!.name)}. +n counts the arrows left out.`;
  }

  function resize(wanted: number): void {
    const { root, drawing } = drawn!;
    scale = Math.max(SCALES.least, Math.min(SCALES.most, wanted));
    root.setAttribute('width', String(drawing.width * scale));
    root.setAttribute('height', String(drawing.height * scale));
  }

  function centreOn(x: number, y: number): void {
    frame.scrollLeft = x * scale - frame.clientWidth / 2;
    frame.scrollTop = y * scale - frame.clientHeight / 2;
  }

  return {
    show(selected, found) {
      const hasMoved = !drawn || selected !== last;
      const excerpt = hasMoved ? excerptFor(selected) : drawn!.excerpt;
      if (excerpt !== drawn?.excerpt) draw(excerpt);
      last = selected;
      const { drawing, nodes, wires } = drawn!;
      drawing.boxes.forEach(({ id, x, y }, index) => {
        nodes[index]!.classList.toggle('selected', id === selected);
        nodes[index]!.classList.toggle('dim', found !== undefined && !found.has(id));
        if (hasMoved && id === (selected ?? excerpt.beans[0])) centreOn(x, y);
      });
      drawing.wires.forEach(({ link }, index) =>
        wires[index]!.classList.toggle('near', link.from === selected || link.to === selected),
      );
    },
    zoom(factor) {
      const x = (frame.scrollLeft + frame.clientWidth / 2) / scale;
      const y = (frame.scrollTop + frame.clientHeight / 2) / scale;
      resize(scale * factor);
      centreOn(x, y);
    },
    fit: () => resize(Math.min(SCALES.opening, scaleToFit(drawn!.drawing, space()))),
  };
}

function nodeOf({ beans }: PlanView, { id, x, y, width, height, lines }: Box, isOnChain: boolean): Element {
  const { name, type, early, processor, proxy } = beans[id]!;
  const looks = ['node', processor && 'processor', proxy?.applied && 'proxied', isOnChain && 'chain', early && 'early'];
  const rectangle = (look: string, margin: number) =>
    svg('rect', {
      class: look,
      x: -margin,
      y: -margin,
      width: width + 2 * margin,
      height: height + 2 * margin,
      rx: 8 + margin,
    });
  return svg(
    'g',
    { class: looks.filter(Boolean).join(' '), transform: `translate(${x - width / 2} ${y - height / 2})` },
    [
      svg('title', {}, [printable(`${name}: ${type}`)]),
      rectangle('halo', 4),
      rectangle('body', 0),
      svg('text', { x: 13, y: 20 }, [lines[0]]),
      svg('text', { class: 'sub', x: 13, y: 36 }, [lines[1]]),
    ],
  );
}

function tipOf(id: string): Element {
  const size = id === 'tip-early' ? 13 : 9;
  const geometry = { viewBox: '0 0 10 10', refX: 8.5, refY: 5, markerWidth: size, markerHeight: size };
  return svg('marker', { id, ...geometry, markerUnits: 'userSpaceOnUse', orient: 'auto' }, [
    svg('path', { d: 'M0 1L10 5L0 9z' }),
  ]);
}

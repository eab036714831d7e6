import { Graph, layout } from '@dagrejs/dagre';
import type { BeanId, PlanView } from '../format.js';
import type { Link } from '../links.js';
import { printable, traitsOf } from '../words.js';
import type { Excerpt } from './excerpt.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

interface Point {
  readonly x: number;
  readonly y: number;
}

/** A bean's box, by its centre. */
export interface Box extends Size, Point {
  readonly id: BeanId;
  readonly lines: readonly [name: string, remarks: string];
}

export interface Drawing extends Size {
  readonly boxes: readonly Box[];
  readonly wires: readonly { readonly link: Link; readonly path: string }[];
}

/** The scale at which a drawing just fits. */
export function scaleToFit(drawing: Size, space: Size): number {
  return Math.min((space.width - 4) / drawing.width, (space.height - 4) / drawing.height);
}

/** Lays an excerpt out from top to bottom, or from left to right where that fits the space much better. */
export function layOut(plan: PlanView, excerpt: Excerpt, space: Size): Drawing {
  const steps = new Map(plan.steps.map(({ bean }, index) => [bean, index + 1]));
  const boxes = excerpt.beans.map((id) => {
    const bean = plan.beans[id]!;
    const more = excerpt.hidden.get(id);
    const remarks = [steps.has(id) ? `step ${steps.get(id)}` : 'on demand', traitsOf(bean)[0], more && `+${more}`];
    const lines = [shortened(printable(bean.name)), remarks.filter(Boolean).join(' · ')] as const;
    return { id, lines, width: Math.max(columnsOf(lines[0]) * 7.9, lines[1].length * 6.7) + 26, height: 46 };
  });
  const down = place(boxes, excerpt.links, 'TB');
  if (scaleToFit(down, space) > 0.85) return down;
  const across = place(boxes, excerpt.links, 'LR');
  return scaleToFit(across, space) > scaleToFit(down, space) ? across : down;
}

function place(boxes: readonly Omit<Box, 'x' | 'y'>[], links: readonly Link[], rankdir: 'TB' | 'LR'): Drawing {
  const graph = new Graph();
  graph.setGraph({ rankdir, nodesep: rankdir === 'TB' ? 22 : 14, ranksep: 56, edgesep: 8, marginx: 20, marginy: 16 });
  for (const { id, width, height } of boxes) graph.setNode(`b${id}`, { width, height });
  // The weight keeps the chain straight.
  for (const { from, to, kind } of links) graph.setEdge(`b${from}`, `b${to}`, { weight: kind === 'early' ? 8 : 1 });
  layout(graph);
  const { width, height } = boxes.length > 0 ? (graph.graph() as Size) : { width: 1, height: 1 };
  const boxOf = (id: BeanId) => graph.node(`b${id}`) as Point & Size;
  return {
    width,
    height,
    boxes: boxes.map((box) => ({ ...box, x: boxOf(box.id).x, y: boxOf(box.id).y })),
    wires: links.map((link) => {
      const { points } = graph.edge(`b${link.from}`, `b${link.to}`);
      return { link, path: pathOf(boxOf(link.from), points, boxOf(link.to), rankdir) };
    }),
  };
}

/**
 * dagre aims each arrow at the centre of a box, which can take it behind a neighbour. An arrow that runs with the
 * layout leaves and enters on the sides that face along it instead, and bends only between the layers.
 */
function pathOf(from: Point & Size, points: readonly Point[], to: Point & Size, rankdir: 'TB' | 'LR'): string {
  const [along, across, depth, breadth] =
    rankdir === 'TB' ? (['y', 'x', 'height', 'width'] as const) : (['x', 'y', 'width', 'height'] as const);
  const text = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  if (to[along] <= from[along]) return `M${points.map(text).join('L')}`;

  const bends = points.slice(2, -2);
  const port = (box: Point & Size, side: number, toward: Point): Point => {
    const reach = box[breadth] / 2 - 10;
    const shift = Math.max(-reach, Math.min(reach, (toward[across] - box[across]) / 6));
    return { ...box, [along]: box[along] + (side * box[depth]) / 2, [across]: box[across] + shift };
  };
  const [start, end] = [port(from, 1, bends[0] ?? to), port(to, -1, bends.at(-1) ?? from)];
  // The points in the gaps next to both ends keep a long arrow clear of the boxes that it passes.
  const gap = (point: Point, bend: Point) => ({
    ...bend,
    [along]: point[along] + Math.sign(bend[along] - point[along]) * 20,
  });
  const middle = bends.length > 0 ? [gap(points[1]!, bends[0]!), ...bends, gap(points.at(-2)!, bends.at(-1)!)] : [];
  // The last stretch is straight, so that the tip points into the box.
  const stops = [start, ...middle, { ...end, [along]: end[along] - 8 }];
  const curves = stops.slice(1).map((next, index) => {
    const previous = stops[index]!;
    const half = (previous[along] + next[along]) / 2;
    return `C${text({ ...previous, [along]: half })} ${text({ ...next, [along]: half })} ${text(next)}`;
  });
  return `M${text(start)}${curves.join('')}L${text(end)}`;
}

const LONGEST_NAME = 32;

function shortened(name: string): string {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join('')}…` : name;
}

/** In a monospaced font, East Asian letters and emoji take two columns. */
function columnsOf(text: string): number {
  return [...text].reduce((sum, letter) => sum + (letter.codePointAt(0)! >= 0x2e80 ? 2 : 1), 0);
}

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
  graph.setGraph({ rankdir, nodesep: rankdir === 'TB' ? 22 : 14, ranksep: 50, edgesep: 14, marginx: 20, marginy: 16 });
  for (const { id, width, height } of boxes) graph.setNode(`b${id}`, { width, height });
  // The weight keeps the chain straight.
  for (const { from, to, kind } of links) graph.setEdge(`b${from}`, `b${to}`, { weight: kind === 'early' ? 8 : 1 });
  layout(graph);
  const { width, height } = boxes.length > 0 ? (graph.graph() as Size) : { width: 1, height: 1 };
  return {
    width,
    height,
    boxes: boxes.map((box) => {
      const { x, y } = graph.node(`b${box.id}`) as Point;
      return { ...box, x, y };
    }),
    wires: links.map((link) => ({ link, path: curveThrough(graph.edge(`b${link.from}`, `b${link.to}`).points) })),
  };
}

/** Rounds each corner of a line. */
function curveThrough(points: readonly Point[]): string {
  const text = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const between = (a: Point, b: Point) => text({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const corners = points
    .slice(1, -1)
    .map(
      (corner, index) => `L${between(points[index]!, corner)}Q${text(corner)} ${between(corner, points[index + 2]!)}`,
    );
  return `M${text(points[0]!)}${corners.join('')}L${text(points.at(-1)!)}`;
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

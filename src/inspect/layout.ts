/** Lays a graph out in columns, from left to right. An edge that skips a column gets a lane in it. */
import type { Edge, Graph } from './graph';
import type { TraceNode } from './types';

export const BOX = { width: 148, height: 64 };
const GAP = { x: 38, y: 18 };
const LANE = 6;
const MARGIN = 24;

interface Cell {
  readonly height: number;
  column: number;
  /** Of its middle. */
  y: number;
  readonly before: Cell[];
  readonly after: Cell[];
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** The top left corner of each node's box. */
  readonly places: Map<TraceNode, { x: number; y: number }>;
  /** Each edge as an SVG path. */
  readonly paths: Map<Edge, string>;
}

const cell = (height: number, column = 0): Cell => ({
  height,
  column,
  y: 0,
  before: [],
  after: [],
});
const left = ({ column }: Cell): number => MARGIN + column * (BOX.width + GAP.x);

/** An order in which edges lead forwards. A loop is cut where a write by hand closes it. */
function forwardOrder(nodes: Set<TraceNode>, edges: Edge[]): TraceNode[] {
  const unplaced = new Set(nodes);
  const order: TraceNode[] = [];
  while (unplaced.size !== 0) {
    const open = edges.filter(({ from }) => unplaced.has(from));
    const clearOf = (some: Edge[]): TraceNode | undefined => {
      const targets = new Set(some.map(({ to }) => to));
      return [...unplaced].find((node) => !targets.has(node));
    };
    const next = clearOf(open) ?? clearOf(open.filter(({ byHand }) => !byHand)) ?? [...unplaced][0];
    unplaced.delete(next);
    order.push(next);
  }
  return order;
}

/** Puts each cell as near to the middle of its neighbours as the others in its column allow. */
function align(column: Cell[], side: 'before' | 'after'): void {
  for (const each of column) {
    if (each[side].length)
      each.y = each[side].reduce((sum, { y }) => sum + y, 0) / each[side].length;
  }
  column.sort((a, b) => a.y - b.y);
  // Cells that would overlap form a stack, which is centred on where they want to be.
  const stacks: { cells: Cell[]; top: number; height: number }[] = [];
  for (const each of column) {
    const height = each.height + GAP.y;
    let stack = { cells: [each], top: each.y - height / 2, height };
    for (let above; (above = stacks.at(-1)) && above.top + above.height > stack.top; stacks.pop()) {
      const cells = [...above.cells, ...stack.cells];
      const sum = above.top * above.cells.length + (stack.top - above.height) * stack.cells.length;
      stack = { cells, top: sum / cells.length, height: above.height + stack.height };
    }
    stacks.push(stack);
  }
  for (const stack of stacks) {
    for (const each of stack.cells) {
      each.y = Math.round(stack.top + (each.height + GAP.y) / 2);
      stack.top += each.height + GAP.y;
    }
  }
}

function pathThrough(route: Cell[], isBackwards: boolean): string {
  const points = route
    .flatMap((each) => [left(each), left(each) + BOX.width].map((x) => [x, each.y]))
    .slice(1, -1);
  // Lower, so that it stays apart from an edge that runs the other way.
  if (isBackwards) for (const end of [points.reverse()[0], points.at(-1)!]) end[1] += 16;
  return points
    .map(([x, y], i) => {
      if (i === 0) return `M${x} ${y}`;
      const [fromX, fromY] = points[i - 1];
      return `C${(fromX + x) / 2} ${fromY} ${(fromX + x) / 2} ${y} ${x} ${y}`;
    })
    .join('');
}

export function layOut({ nodes, edges }: Graph): Layout {
  const order = forwardOrder(nodes, edges);
  const boxes = new Map([...nodes].map((node) => [node, cell(BOX.height)]));
  const spans = edges
    .map((edge) => {
      const [from, to] = [order.indexOf(edge.from), order.indexOf(edge.to)];
      const [start, end] = [Math.min(from, to), Math.max(from, to)].map((i) =>
        boxes.get(order[i])!,
      );
      return { edge, start, end, place: Math.min(from, to), isBackwards: from > to };
    })
    .sort((a, b) => a.place - b.place);
  for (const { start, end } of spans) end.column = Math.max(end.column, start.column + 1);
  // A source stands just before its first reader.
  for (const box of boxes.values()) {
    const ends = spans.filter(({ start }) => start === box).map(({ end }) => end.column);
    if (box.column === 0 && ends.length !== 0) box.column = Math.min(...ends) - 1;
  }

  const routes = spans.map(({ start, end }) => {
    const route = [start];
    for (let column = start.column + 1; column <= end.column; column++) {
      const next = column === end.column ? end : cell(LANE, column);
      next.before.push(route.at(-1)!);
      route.at(-1)!.after.push(next);
      route.push(next);
    }
    return route;
  });
  const cells = [...new Set([...boxes.values(), ...routes.flat()])];
  const columns: Cell[][] = [];
  for (const each of cells) (columns[each.column] ??= []).push(each);
  for (let pass = 0; pass < 4; pass++) {
    columns.forEach((column) => align(column, 'before'));
    [...columns].reverse().forEach((column) => column && align(column, 'after'));
  }
  columns.forEach((column) => align(column, 'before'));

  const top = cells.reduce((least, { y, height }) => Math.min(least, y - height / 2), Infinity);
  for (const each of cells) each.y += MARGIN - top;
  return {
    width: 2 * MARGIN + Math.max(0, columns.length * (BOX.width + GAP.x) - GAP.x),
    height: cells.reduce((most, { y, height }) => Math.max(most, y + height / 2), 0) + MARGIN,
    places: new Map(
      [...boxes].map(([node, box]) => [node, { x: left(box), y: box.y - BOX.height / 2 }]),
    ),
    paths: new Map(spans.map((span, i) => [span.edge, pathThrough(routes[i], span.isBackwards)])),
  };
}

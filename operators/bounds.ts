import type { ListView } from '../src/collections/list-view';
import { derived } from '../src/signals/derived';
import type { Signal } from '../src/signals/signal';
import { expectSignal } from './support/expect-signal';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/**
 * A signal of points to a signal of the box around them, `undefined` when there are none. It is
 * silent while the box stays the same. On a `StateList` or a view of one, a change costs O(log n).
 *
 * @example
 * const frame = path.pipe(bounds());
 */
export function bounds(): (source: Signal<readonly Point[]>) => Signal<Box | undefined> {
  return (source) => {
    expectSignal('bounds', source);
    // Asked for by name: `instanceof` would put the collections into every bundle that has this.
    const edges = (source as Partial<ListView<Point>>).aggregate?.(
      edgesOf,
      enclose,
      edgesAround([]),
    );
    return derived(() => toBox(edges ? edges.value : edgesAround(source.value)), {
      equals: isSameBox,
      name: 'bounds',
    });
  };
}

interface Edges {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

function expectPoint(x: number, y: number): void {
  if (Number.isFinite(x) && Number.isFinite(y)) return;
  throw new TypeError('bounds() expects every point to have finite numbers as x and y.');
}

function edgesOf(point: Point): Edges {
  const x = point?.x;
  const y = point?.y;
  expectPoint(x, y);
  return { left: x, top: y, right: x, bottom: y };
}

function enclose(a: Edges, b: Edges): Edges {
  return {
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  };
}

function edgesAround(points: readonly Point[]): Edges {
  if (typeof points?.[Symbol.iterator] !== 'function') {
    throw new TypeError('bounds() expects a signal of an array of { x, y } points.');
  }
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const point of points) {
    expectPoint(point?.x, point?.y);
    left = Math.min(left, point.x);
    right = Math.max(right, point.x);
    top = Math.min(top, point.y);
    bottom = Math.max(bottom, point.y);
  }
  return { left, top, right, bottom };
}

function toBox({ left, top, right, bottom }: Edges): Box | undefined {
  return left > right ? undefined : { x: left, y: top, width: right - left, height: bottom - top };
}

function isSameBox(a: Box | undefined, b: Box | undefined): boolean {
  return a?.x === b?.x && a?.y === b?.y && a?.width === b?.width && a?.height === b?.height;
}

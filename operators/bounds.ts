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
 * silent while the box stays the same.
 *
 * @example
 * const frame = path.pipe(bounds());
 */
export function bounds(): (source: Signal<readonly Point[]>) => Signal<Box | undefined> {
  return (source) => {
    expectSignal('bounds', source);
    return derived(() => boxAround(source.value), { equals: isSameBox, name: 'bounds' });
  };
}

function boxAround(points: readonly Point[]): Box | undefined {
  if (typeof points?.[Symbol.iterator] !== 'function') {
    throw new TypeError('bounds() expects a signal of an array of { x, y } points.');
  }
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    if (!Number.isFinite(point?.x) || !Number.isFinite(point.y)) {
      throw new TypeError('bounds() expects every point to have finite numbers as x and y.');
    }
    left = Math.min(left, point.x);
    right = Math.max(right, point.x);
    top = Math.min(top, point.y);
    bottom = Math.max(bottom, point.y);
  }
  return left > right ? undefined : { x: left, y: top, width: right - left, height: bottom - top };
}

function isSameBox(a: Box | undefined, b: Box | undefined): boolean {
  return a?.x === b?.x && a?.y === b?.y && a?.width === b?.width && a?.height === b?.height;
}

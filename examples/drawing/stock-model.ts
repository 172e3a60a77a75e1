import type { Box, Point } from 'rx-lockstep/operators';
import {
  combineLatest,
  distinctUntilChanged,
  exhaustMap,
  filter,
  map,
  merge,
  scan,
  shareReplay,
  startWith,
  take,
  takeUntil,
  type Observable,
} from 'rxjs';
import type { Press, Update } from './types';

/** The same model on stock RxJS: a shared path, a box derived from it, and their join. */
export function stockUpdatesOf(presses: Observable<Press>): Observable<Update> {
  return presses.pipe(
    exhaustMap((press) => {
      const path = pathOf(press).pipe(shareReplay({ bufferSize: 1, refCount: true }));
      const box = path.pipe(map(boxAround), distinctUntilChanged(isSameBox));
      let drawn = 0;
      return combineLatest([path, box], (points, box) => {
        const index = Math.min(drawn, points.length);
        drawn = points.length;
        return { index, added: points.slice(index), box };
      });
    }),
  );
}

function pathOf({ start, moves, end }: Press): Observable<Point[]> {
  const grown = moves.pipe(
    scan((points, added) => points.concat(added), [start]),
    takeUntil(end),
  );
  const cancelled = end.pipe(
    take(1),
    filter((ending) => ending === 'cancel'),
    map(() => []),
  );
  return merge(grown, cancelled).pipe(startWith([start]));
}

function boxAround(points: Point[]): Box | undefined {
  if (points.length === 0) return undefined;
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < top) top = y;
    if (y > bottom) bottom = y;
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function isSameBox(a: Box | undefined, b: Box | undefined): boolean {
  return a?.x === b?.x && a?.y === b?.y && a?.width === b?.width && a?.height === b?.height;
}

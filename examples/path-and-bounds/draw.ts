import type * as Lockstep from 'rx-lockstep/rxjs';
import type * as Stock from 'rxjs';
import type { Point } from './strokes';

export interface Tally {
  frames: number;
  wrong: number;
}

type Box = [left: number, top: number, right: number, bottom: number];

function boxOf(points: Point[]): Box {
  const xs = points.map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

const sameBox = (a: Box, b: Box): boolean => a.every((edge, index) => edge === b[index]);

/** Draws a stroke point by point on either library, and counts frames whose box does not fit. */
export function draw(library: typeof Stock | typeof Lockstep, [start, ...rest]: Point[]): Tally {
  const { BehaviorSubject, combineLatest, distinctUntilChanged, map } = library as typeof Stock;
  const tally = { frames: 0, wrong: 0 };

  const path = new BehaviorSubject([start]);
  const bounds = path.pipe(map(boxOf), distinctUntilChanged(sameBox));

  combineLatest([path, bounds]).subscribe(([points, box]) => {
    tally.frames++;
    if (!sameBox(box, boxOf(points))) tally.wrong++;
  });

  for (const point of rest) path.next([...path.value, point]);
  path.complete();
  return tally;
}

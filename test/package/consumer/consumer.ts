// Compiled twice against the installed package: as an ES module and as CommonJS.
import { Observable, Subject as StockSubject, map } from 'rxjs';
import { Subject, batch, derived, effect, scope, state, type Signal } from 'rx-lockstep';
import { bounds, combineLatest, select } from 'rx-lockstep/operators';
import { BehaviorSubject } from 'rx-lockstep/rxjs';
import { withLatestFrom } from 'rx-lockstep/rxjs/operators';

const path = state([{ x: 0, y: 0 }]);
const width: Signal<number | undefined> = path.pipe(
  bounds(),
  select((box) => box?.width),
);
const count = derived(() => path.value.length);
const scale = new BehaviorSubject(1);

// @ts-expect-error A derived signal cannot be written.
export type Write = typeof count.next;

const frames: [number, number | undefined, number][] = [];
combineLatest([count, width])
  .pipe(
    withLatestFrom(scale),
    map(([[points, wide], factor]): (typeof frames)[number] => [points, wide, factor]),
  )
  .subscribe((frame) => frames.push(frame));

const scales: number[] = [];
{
  using _owner = scope(() => {
    effect(() => void scales.push(scale.value));
  });
  batch(() => {
    path.update((points) => [...points, { x: 4, y: 3 }]);
    scale.next(2);
  });
}
scale.next(3);

// A library's own declarations must be able to name what these return.
export const inferred = () => [effect(() => {}), scope(() => {}), derived(() => 1)] as const;

const isRxjs = path instanceof Observable && new Subject() instanceof StockSubject;
console.log(JSON.stringify({ frames, scales, isRxjs }));

// Its declaration has to spell out a type that the package does not export.
export const { pipe } = state(0);

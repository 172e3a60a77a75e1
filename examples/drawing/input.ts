// Stock RxJS only, so that both models get the same events in the same way.
import type { Point } from 'rx-lockstep/operators';
import {
  animationFrames,
  filter,
  fromEvent,
  last,
  map,
  merge,
  race,
  range,
  Subject,
  take,
  tap,
  zip,
  type Observable,
} from 'rxjs';
import type { Script } from './scripts';
import { HEIGHT, WIDTH, type Ending, type Press } from './types';

export interface Input {
  presses: Observable<Press>;
  /** Draws a stroke as a pointer would, one move to each animation frame. */
  play(script: Script): void;
  /** Ends the stroke that is being drawn, if any. */
  lift(): void;
}

const release = (): Ending => 'release';
const cancel = (): Ending => 'cancel';
const clamp = (share: number): number => Math.min(Math.max(share, 0), 1);

const escapes = fromEvent<KeyboardEvent>(window, 'keydown').pipe(
  filter(({ key }) => key === 'Escape'),
);

/** A mouse, a finger or a pen, followed on the window so that it may leave the sheet. */
function pressOf(down: PointerEvent, interruptions: Observable<Ending>): Press {
  const sheet = down.currentTarget as Element;
  const on = (type: string): Observable<PointerEvent> =>
    fromEvent<PointerEvent>(window, type).pipe(filter((e) => e.pointerId === down.pointerId));
  const pointsOf = (event: PointerEvent): Point[] => {
    const { left, top, width, height } = sheet.getBoundingClientRect();
    const samples = event.getCoalescedEvents?.() ?? [];
    return (samples.length > 0 ? samples : [event]).map(({ clientX, clientY }) => ({
      x: WIDTH * clamp((clientX - left) / width),
      y: HEIGHT * clamp((clientY - top) / height),
    }));
  };
  return {
    start: pointsOf(down)[0],
    moves: on('pointermove').pipe(map(pointsOf)),
    end: merge(
      on('pointerup').pipe(map(release)),
      on('pointercancel').pipe(map(cancel)),
      interruptions,
    ),
  };
}

export function inputOf(sheets: Element[]): Input {
  const lifts = new Subject<Ending>();
  const played = new Subject<Press>();
  const interruptions = merge(lifts, escapes.pipe(map(cancel)));
  const downs = (capture: boolean): Observable<PointerEvent> =>
    fromEvent<PointerEvent>(sheets, 'pointerdown', { capture }).pipe(
      filter(({ isPrimary, button }) => isPrimary && button === 0),
    );

  function lift(): void {
    lifts.next('release');
  }

  function play({ start, moves }: Script): void {
    lift();
    const press = { start, moves: new Subject<Point[]>(), end: new Subject<Ending>() };
    played.next(press);
    const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches;
    const clock: Observable<unknown> = isStill ? range(moves.length) : animationFrames();
    const finished = zip(moves, clock).pipe(
      tap(([points]) => press.moves.next(points)),
      last(),
      map(release),
    );
    // In the capture phase, so that the script has let go when the visitor's press arrives.
    const takenOver = downs(true).pipe(map(release));
    race(interruptions, takenOver, finished).pipe(take(1)).subscribe(press.end);
  }

  const pressed = downs(false).pipe(map((down) => pressOf(down, interruptions)));
  return { presses: merge(pressed, played), play, lift };
}

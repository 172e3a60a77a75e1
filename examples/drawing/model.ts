import { StateList, streamFlow, type Signal } from 'rx-lockstep';
import { bounds, combineLatest, switchMap, type Box, type Point } from 'rx-lockstep/operators';
import { concatAll, startWith, type Observable } from 'rxjs';
import type { Press, Update } from './types';

export interface Stroke {
  path: StateList<Point>;
  box: Signal<Box | undefined>;
}

/** The drag, in the order in which it happens. It listens to moves only inside the loop. */
export function strokesOf(presses: Observable<Press>): Observable<Stroke> {
  return streamFlow<Stroke>(function* (self) {
    while (true) {
      const { start, moves, end } = yield* self.next(presses);
      const path = new StateList([start]);
      self.emit({ path, box: path.pipe(bounds()) });
      const ending = yield* self.loopUntil(end, function* () {
        path.push(...(yield* self.next(moves)));
      });
      if (ending === 'cancel') path.clear();
    }
  });
}

/** Joins each change of a path with its box. The path is never copied or scanned again. */
export function updatesOf(strokes: Observable<Stroke>): Observable<Update> {
  return strokes.pipe(
    switchMap(({ path, box }) => {
      const deltas = path.deltas.pipe(concatAll(), startWith({ index: 0, added: path.slice() }));
      return combineLatest([deltas, box], ({ index, added }, box) => ({ index, added, box }));
    }),
  );
}

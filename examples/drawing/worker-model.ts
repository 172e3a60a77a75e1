import { state, type Signal } from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';
import { expose, mirror } from 'rx-lockstep/remote';
import {
  concatAll,
  concatMap,
  exhaustMap,
  filter,
  from,
  map,
  merge,
  startWith,
  switchMap,
  take,
  takeUntil,
  tap,
  type Observable,
} from 'rxjs';
import type { Edit, Press, Update } from './types';
import type { Served } from './worker';

export interface WorkerModel {
  updates: Observable<Update>;
  /** How many edits the worker has yet to answer. */
  unanswered: Signal<number>;
}

/** The same model with its path and its box in a Web Worker. The join of the two is on the page. */
export function workerModelOf(presses: Observable<Press>): WorkerModel {
  const worker = new Worker('worker.js', { type: 'module' });
  const twins = mirror<Served>(worker);
  const unanswered = state(0, { name: 'unanswered' });

  const edits = presses.pipe(
    exhaustMap(editsOf),
    tap(() => unanswered.update((count) => count + 1)),
    // What is drawn while the worker starts waits for it.
    concatMap((edit) => twins.then(() => edit)),
  );
  expose(worker, { edits });

  const updates = from(twins).pipe(
    switchMap(({ path, box }) => combineLatest([path.deltas.pipe(concatAll()), box])),
    map(([{ index, added }, box]) => ({ index, added, box })),
    tap(() => unanswered.update((count) => count - 1)),
  );
  return { updates, unanswered };
}

function editsOf({ start, moves, end }: Press): Observable<Edit> {
  const grown = moves.pipe(
    map((added) => ({ clears: false, added })),
    takeUntil(end),
  );
  const cancelled = end.pipe(
    take(1),
    filter((ending) => ending === 'cancel'),
    map(() => ({ clears: true, added: [] })),
  );
  return merge(grown, cancelled).pipe(startWith({ clears: true, added: [start] }));
}

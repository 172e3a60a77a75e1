import type { ObservableInput, ObservedValueOf, OperatorFunction } from 'rxjs';
import { operate } from '../src/engine/streams/rxjs-internals';
import { expectFunction } from '../src/support/arguments';
import { switchMap } from './switch-map';

/**
 * RxJS's `switchScan`. In a tie the outer goes first, and the outgoing inner runs no more code.
 *
 * @example
 * pages.pipe(switchScan((rows, page) => load(page).pipe(map((more) => [...rows, ...more])), []));
 */
export function switchScan<T, R, O extends ObservableInput<unknown>>(
  accumulator: (total: R, value: T, index: number) => O,
  seed: R,
): OperatorFunction<T, ObservedValueOf<O>> {
  expectFunction('switchScan', accumulator);
  return operate((source, subscriber) => {
    let total = seed;
    switchMap(
      (value: T, index) => accumulator(total, value, index),
      (_, inner) => (total = inner as R) as ObservedValueOf<O>,
    )(source).subscribe(subscriber);
  });
}

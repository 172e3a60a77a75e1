import type { ObservableInput, ObservedValueOf, OperatorFunction, switchScan as stock } from 'rxjs';
import { expectFunction } from '../src/support/arguments';
import { joinOperator } from './support/join';
import { uncheckedSwitchMap } from './switch-map';

/** The drop-in's `switchScan`. */
export const uncheckedSwitchScan = ((
  accumulator: (total: unknown, value: unknown, index: number) => ObservableInput<unknown>,
  seed: unknown,
) =>
  joinOperator<unknown, unknown>((source, subscriber) => {
    let total = seed;
    uncheckedSwitchMap(
      (value, index) => accumulator(total, value, index),
      (_, inner) => (total = inner),
    )(source).subscribe(subscriber);
  })) as typeof stock;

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
  return uncheckedSwitchScan(accumulator, seed);
}

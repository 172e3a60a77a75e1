import { sample as stock, type MonoTypeOperatorFunction, type ObservableInput } from 'rxjs';
import { toObservable } from '../src/support/inputs';
import { withNotifier } from './support/with-notifier';

/** The drop-in's `sample`. */
export const uncheckedSample: typeof stock = <T>(notifier: unknown) =>
  withNotifier('sample', stock<T>, notifier, 'source');

/**
 * RxJS's `sample`. In a tie, the source's new value is the one sampled.
 *
 * @example
 * position.pipe(sample(clicks));
 */
export function sample<T>(notifier: ObservableInput<unknown>): MonoTypeOperatorFunction<T> {
  return uncheckedSample(toObservable('sample', notifier));
}

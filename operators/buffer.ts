import { buffer as stock, type OperatorFunction, type ObservableInput } from 'rxjs';
import { toObservable } from '../src/support/inputs';
import { withNotifier } from './support/with-notifier';

/** The drop-in's `buffer`. */
export const uncheckedBuffer: typeof stock = <T>(notifier: unknown) =>
  withNotifier('buffer', stock<T>, notifier, 'source');

/**
 * RxJS's `buffer`. In a tie, the source's value goes into the buffer that closes.
 *
 * @example
 * keys.pipe(buffer(enter));
 */
export function buffer<T>(notifier: ObservableInput<unknown>): OperatorFunction<T, T[]> {
  return uncheckedBuffer(toObservable('buffer', notifier));
}

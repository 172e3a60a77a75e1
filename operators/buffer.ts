import { buffer as stock, type OperatorFunction, type ObservableInput } from 'rxjs';
import { withNotifier } from './support/with-notifier';

/**
 * RxJS's `buffer`. In a tie, the source's value goes into the buffer that closes.
 *
 * @example
 * keys.pipe(buffer(enter));
 */
export function buffer<T>(notifier: ObservableInput<unknown>): OperatorFunction<T, T[]> {
  return withNotifier('buffer', stock<T>, notifier, 'source');
}

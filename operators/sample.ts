import { sample as stock, type MonoTypeOperatorFunction, type ObservableInput } from 'rxjs';
import { withNotifier } from './support/with-notifier';

/**
 * RxJS's `sample`. In a tie, the source's new value is the one sampled.
 *
 * @example
 * position.pipe(sample(clicks));
 */
export function sample<T>(notifier: ObservableInput<unknown>): MonoTypeOperatorFunction<T> {
  return withNotifier('sample', stock<T>, notifier, 'source');
}

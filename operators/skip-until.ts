import { skipUntil as stock, type MonoTypeOperatorFunction, type ObservableInput } from 'rxjs';
import { withNotifier } from './support/with-notifier';

/**
 * RxJS's `skipUntil`. In a tie the notifier goes first, so the source's value passes.
 *
 * @example
 * moves.pipe(skipUntil(start));
 */
export function skipUntil<T>(notifier: ObservableInput<unknown>): MonoTypeOperatorFunction<T> {
  return withNotifier('skipUntil', stock<T>, notifier, 'notifier');
}

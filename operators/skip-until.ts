import { skipUntil as stock, type MonoTypeOperatorFunction, type ObservableInput } from 'rxjs';
import { toObservable } from '../src/support/inputs';
import { withNotifier } from './support/with-notifier';

/** The drop-in's `skipUntil`. */
export const uncheckedSkipUntil: typeof stock = <T>(notifier: unknown) =>
  withNotifier('skipUntil', stock<T>, notifier, 'notifier');

/**
 * RxJS's `skipUntil`. In a tie the notifier goes first, so the source's value passes.
 *
 * @example
 * moves.pipe(skipUntil(start));
 */
export function skipUntil<T>(notifier: ObservableInput<unknown>): MonoTypeOperatorFunction<T> {
  return uncheckedSkipUntil(toObservable('skipUntil', notifier));
}

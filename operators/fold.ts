import { scan, type Observable } from 'rxjs';
import { HeldNode, type Held } from '../src/signals/held';
import { expectFunction, reject } from '../src/support/arguments';
import { toObservable } from '../src/support/inputs';

/**
 * Stream to signal: accumulates every event, starting from `seed`. It subscribes at once, and ends
 * with its scope or with `unsubscribe()`.
 *
 * @example
 * const count = clicks.pipe(fold((n) => n + 1, 0));
 */
export function fold<T, R>(
  reducer: (total: R, value: T, index: number) => R,
  seed: R,
): (source: Observable<T>) => Held<R> {
  expectFunction('fold', reducer);
  if (arguments.length < 2) reject('fold', 'a seed as its second argument', seed);
  return (source) => new HeldNode(toObservable('fold', source).pipe(scan(reducer, seed)), seed);
}

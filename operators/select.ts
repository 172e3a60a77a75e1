import { derived } from '../src/signals/derived';
import type { Signal } from '../src/signals/signal';
import { expectFunction } from '../src/support/arguments';
import { expectSignal } from './support/expect-signal';

/**
 * Signal to signal: a lazy, cached `map` that is silent while its result stays equal.
 *
 * @example
 * const name = user.pipe(select((u) => u.name));
 * name.value;
 */
export function select<T, R>(
  project: (value: T) => R,
  equals?: (previous: R, next: R) => boolean,
): (source: Signal<T>) => Signal<R> {
  expectFunction('select', project);
  if (equals !== undefined) expectFunction('select', equals, 'a function as equals');
  return (source) => {
    expectSignal('select', source);
    return derived(() => project(source.value), equals && { equals });
  };
}

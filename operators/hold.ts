import type { Observable } from 'rxjs';
import { HeldNode, NO_VALUE, type Held } from '../src/signals/held';
import { toObservable } from '../src/support/inputs';

/**
 * Stream to signal: keeps the latest value. It subscribes at once, and ends with its scope or with
 * `unsubscribe()`. Without `initial`, the source must emit while it is subscribed.
 *
 * @example
 * const position = moves.pipe(hold({ x: 0, y: 0 }));
 */
export function hold(): <T>(source: Observable<T>) => Held<T>;
export function hold<I>(initial: I): <T>(source: Observable<T>) => Held<T | I>;
export function hold<T>(...initial: T[]): (source: Observable<T>) => Held<T> {
  return (source) => {
    const held = new HeldNode(toObservable('hold', source), initial.length ? initial[0] : NO_VALUE);
    if (held.current !== NO_VALUE) return held;
    held.unsubscribe();
    throw new Error('hold() got no value while it subscribed. Give it one: hold(initial).');
  };
}

import { skip, type Observable } from 'rxjs';
import type { Signal } from '../src/signals/signal';
import type { Stream } from '../src/support/pipe';
import { expectSignal } from './support/expect-signal';

/**
 * Signal to stream: its changes, without the replay.
 *
 * @example
 * query.pipe(changes(), debounceTime(300));
 */
export function changes<T>(): (source: Signal<T>) => Stream<T> {
  return (source) => {
    expectSignal('changes', source);
    return source.pipe(skip(1)) as Observable<T> as Stream<T>;
  };
}

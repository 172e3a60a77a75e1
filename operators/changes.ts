import { skip } from 'rxjs';
import type { Signal } from '../src/signals/signal';
import { asStream } from '../src/support/async-iterator';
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
    return asStream(source.pipe(skip(1)));
  };
}

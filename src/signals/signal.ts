import { Observable } from 'rxjs';
import { iterate } from '../support/async-iterator';
import type { Pipe } from '../support/pipe';

/**
 * A value that changes over time, and an Observable that replays it.
 *
 * @example
 * const label: Signal<string> = derived(() => `${count.value} items`);
 * label.subscribe(console.log);
 */
export abstract class Signal<T> extends Observable<T> {
  /** The value now. A derivation or an effect that reads it runs again when it changes. */
  abstract readonly value: T;
  declare pipe: Pipe<Signal<T>, T>;

  /** The same as reading `value`. */
  getValue(): T {
    return this.value;
  }

  /** The value now, untracked. */
  abstract peek(): T;

  /** For `for await`: the value now, then each change. */
  [Symbol.asyncIterator](): AsyncIterator<T> {
    return iterate(this);
  }
}

export interface SignalOptions<T> {
  /** Whether a new value counts as no change. `Object.is` by default. */
  equals?: (previous: T, next: T) => boolean;
  /** Names it in error messages and traces. */
  name?: string;
}

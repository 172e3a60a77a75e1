import { Observable } from 'rxjs';
import { expectOptions } from '../support/arguments';
import { asStream } from '../support/async-iterator';
import { toObservable, type Input } from '../support/inputs';
import type { Stream } from '../support/pipe';
import { PrivateSubject } from './private-subject';
import { Sharing } from './sharing';

/**
 * Shares one run of `input`, from its first subscriber to its last. Each emission is a turn, so
 * this is how a stock subject or a store comes under the guarantee.
 *
 * @param options.replay How many of the run's latest values a late subscriber gets. Default 0.
 * @example
 * const state$ = hot(store, { replay: 1 });
 */
export function hot<T>(input: Input<T>, options: { replay?: number } = {}): Stream<T> {
  const source = toObservable('hot', input);
  expectOptions('hot', options, { replay: 'number' });
  const { replay = 0 } = options;
  if (!(replay >= 0 && Math.floor(replay) === replay)) {
    throw new RangeError(
      `hot() expects replay to be a whole number, 0 or more, but got ${replay}.`,
    );
  }
  const sharing = new Sharing<T>({ connector: () => new PrivateSubject(replay) });
  return asStream(
    new Observable<T>((subscriber) => sharing.subscribe(subscriber)?.connect(source)),
  );
}

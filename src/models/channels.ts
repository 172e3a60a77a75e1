import { filter, map, type Observable } from 'rxjs';
import { asStream } from '../support/async-iterator';
import type { Stream } from '../support/pipe';

/** An event on a stream that carries several kinds, which keeps them in one order. */
export interface Keyed {
  readonly key: PropertyKey;
  readonly payload: unknown;
}

/** The payloads of the events that have `key`. */
export function channel<T>(events: Observable<Keyed>, key: PropertyKey): Stream<T> {
  return asStream(
    events.pipe(
      filter((event) => event.key === key),
      map((event) => event.payload as T),
    ),
  );
}

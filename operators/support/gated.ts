import { Observable } from 'rxjs';
import type { Gate } from '../../src/engine/streams/gate';

/** `source` as an input of `gate`, for a stock operator to subscribe to. */
export function gated<T>(gate: Gate, rank: number, source: Observable<T>): Observable<T> {
  return new Observable<T>((subscriber) => {
    gate.input(rank, subscriber, subscriber).subscribeTo(source);
  });
}

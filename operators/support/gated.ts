import { Observable } from 'rxjs';
import type { Gate } from '../../src/engine/streams/gate';
import { ifStream } from './unchecked';

/** `input` as an input of `gate`, for a stock operator to subscribe to. */
export function gated<T>(gate: Gate, rank: number, input: unknown): Observable<T> {
  return ifStream<T>(
    input,
    (source) =>
      new Observable((subscriber) => gate.input(rank, subscriber, subscriber).subscribeTo(source)),
  );
}

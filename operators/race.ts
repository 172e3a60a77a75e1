import { type Observable, race as stock, type Subscriber } from 'rxjs';
import { WriteOrderGate } from '../src/engine/streams/gates/write-order-gate';
import { gated } from './support/gated';
import { listed, toObservables } from './support/variadic';
import { joinObservable } from './support/join';

export function raceInto(subscriber: Subscriber<unknown>, sources: Observable<unknown>[]): void {
  const gate = new WriteOrderGate(subscriber, 'race');
  stock(sources.map((source, rank) => gated(gate, rank, source))).subscribe(subscriber);
}

/**
 * RxJS's `race`. In one turn the earliest write wins; within one write, the first argument.
 *
 * @example
 * race(answer, timeout);
 */
export const race = ((...args: unknown[]): Observable<unknown> => {
  const sources = toObservables('race', listed(args));
  if (sources.length === 1) return sources[0];
  return joinObservable((subscriber) => raceInto(subscriber, sources));
}) as typeof stock;

import { type Observable, race as stock, type Subscriber } from 'rxjs';
import { WriteOrderGate } from '../src/engine/streams/gates/write-order-gate';
import { gated } from './support/gated';
import { joinObservable } from './support/join';
import { observableOf } from './support/unchecked';
import { expectInputs, listed } from './support/variadic';

export function raceInto(subscriber: Subscriber<unknown>, sources: unknown[]): void {
  const gate = new WriteOrderGate(subscriber, 'race');
  stock(sources.map((source, rank) => gated(gate, rank, source))).subscribe(subscriber);
}

/** The drop-in's `race`. */
export const uncheckedRace = ((...args: unknown[]): Observable<unknown> => {
  const sources = listed(args);
  if (sources.length === 1) return observableOf(sources[0]);
  return joinObservable((subscriber) => raceInto(subscriber, sources));
}) as typeof stock;

/**
 * RxJS's `race`. In one turn the earliest write wins; within one write, the first argument.
 *
 * @example
 * race(answer, timeout);
 */
export const race = ((...args: []) => {
  expectInputs('race', listed(args));
  return uncheckedRace(...args);
}) as typeof stock;

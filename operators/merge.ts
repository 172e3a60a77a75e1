import { merge as stock, type Observable, type Subscriber } from 'rxjs';
import { WriteOrderGate } from '../src/engine/streams/gates/write-order-gate';
import { isScheduler } from '../src/support/inputs';
import { gated } from './support/gated';
import { toObservables } from './support/variadic';
import { joinObservable } from './support/join';

/** Splits the arguments of a `merge` into its inputs, and its concurrency and scheduler. */
export function readMergeArguments(
  caller: string,
  args: unknown[],
): [Observable<unknown>[], unknown[]] {
  let count = args.length;
  if (isScheduler(args[count - 1])) count--;
  if (typeof args[count - 1] === 'number') count--;
  return [toObservables(caller, args.slice(0, count)), args.slice(count)];
}

export function mergeInto(
  subscriber: Subscriber<unknown>,
  sources: Observable<unknown>[],
  settings: unknown[],
): void {
  const gate = new WriteOrderGate(subscriber, 'merge');
  if (settings.length !== 0) {
    const inputs = sources.map((source, rank) => gated(gate, rank, source));
    return void stock(...inputs, ...(settings as [])).subscribe(subscriber);
  }
  // Subscribing counts as one more input: as in RxJS, the merge completes only when that is over.
  let active = sources.length + 1;
  const next = (value: unknown): void => subscriber.next(value);
  for (let rank = 0; rank < sources.length && !subscriber.closed; rank++) {
    const complete = (): void => {
      // As in RxJS, an input is torn down before the merge completes.
      port.intake.unsubscribe();
      if (--active === 0) subscriber.complete();
    };
    const port = gate.input(rank, { next, complete });
    port.subscribeTo(sources[rank]);
  }
  if (--active === 0) subscriber.complete();
}

/**
 * RxJS's `merge`. In one turn, values come in the order of the writes; within one write, in the
 * order of the arguments.
 *
 * @example
 * merge(clicks, taps);
 */
export const merge = ((...args: unknown[]): Observable<unknown> => {
  const [sources, settings] = readMergeArguments('merge', args);
  if (sources.length < 2) return stock(...sources);
  return joinObservable((subscriber) => mergeInto(subscriber, sources, settings));
}) as typeof stock;

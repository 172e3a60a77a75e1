import {
  EMPTY,
  from,
  noop,
  type merge as stock,
  type Observable,
  type SchedulerLike,
  type Subscriber,
} from 'rxjs';
import { WriteOrderGate } from '../src/engine/streams/gates/write-order-gate';
import { isScheduler } from '../src/support/inputs';
import { joinObservable } from './support/join';
import { Merging } from './support/merging';
import { observableOf } from './support/unchecked';
import { expectInputs } from './support/variadic';

interface Settings {
  readonly concurrent: number;
  readonly scheduler: SchedulerLike | undefined;
}

/** Splits the arguments of a `merge` into its inputs and its settings. */
export function readMergeArguments(args: unknown[]): [unknown[], Settings] {
  const inputs = [...args];
  const scheduler = isScheduler(inputs.at(-1)) ? (inputs.pop() as SchedulerLike) : undefined;
  const concurrent = typeof inputs.at(-1) === 'number' ? (inputs.pop() as number) : Infinity;
  return [inputs, { concurrent, scheduler }];
}

export function mergeInto(
  subscriber: Subscriber<unknown>,
  sources: unknown[],
  { concurrent, scheduler }: Settings,
): void {
  if (concurrent !== Infinity || scheduler !== undefined) {
    const merging = new Merging('merge', subscriber, observableOf, concurrent);
    return merging.open().connect(from(sources, scheduler!));
  }
  const gate = new WriteOrderGate(subscriber, 'merge').plain();
  // Subscribing counts as one more input: as in RxJS, the merge completes only when that is over.
  let active = sources.length + 1;
  const next = (value: unknown): void => subscriber.next(value);
  const afterComplete = (): void => {
    if (--active === 0) subscriber.complete();
  };
  const handler = { next, complete: noop, afterComplete };
  for (let rank = 0; rank < sources.length && !subscriber.closed; rank++) {
    const source = observableOf(sources[rank]);
    gate.input(rank, handler).intake.connect(source);
  }
  afterComplete();
}

/** The drop-in's `merge`. */
export const uncheckedMerge = ((...args: unknown[]): Observable<unknown> => {
  const [sources, settings] = readMergeArguments(args);
  if (sources.length < 2) return sources.length === 0 ? EMPTY : observableOf(sources[0]);
  return joinObservable((subscriber) => mergeInto(subscriber, sources, settings));
}) as typeof stock;

/**
 * RxJS's `merge`. In one turn, values come in the order of the writes; within one write, in the
 * order of the arguments.
 *
 * @example
 * merge(clicks, taps);
 */
export const merge = ((...args: []) => {
  expectInputs('merge', readMergeArguments(args)[0]);
  return uncheckedMerge(...args);
}) as typeof stock;

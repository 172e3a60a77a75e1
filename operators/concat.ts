import {
  type concat as stock,
  concatAll,
  from,
  type concatWith as stockWith,
  type Observable,
  type OperatorFunction,
  type SchedulerLike,
} from 'rxjs';
import type { concat as stockOperator } from 'rxjs/operators';
import { operate } from '../src/engine/streams/rxjs-internals';
import { isScheduler } from '../src/support/inputs';
import { oneByOne } from './support/rounds';

function concatenate(args: unknown[]): Observable<unknown> {
  const scheduler = (isScheduler(args.at(-1)) ? args.pop() : undefined) as SchedulerLike;
  return oneByOne(args, (sources) => from(sources, scheduler).pipe(concatAll()));
}

/**
 * RxJS's `concat`, for any number of inputs.
 *
 * @example
 * concat(...files.map(send));
 */
export const concat = ((...args: unknown[]) => concatenate(args)) as typeof stock;

function concatSource(...others: unknown[]): OperatorFunction<unknown, unknown> {
  return operate(
    (source, subscriber) => void concatenate([source, ...others]).subscribe(subscriber),
  );
}

/**
 * RxJS's `concatWith`: `concat`, with the source as the first input.
 *
 * @example
 * cached.pipe(concatWith(live));
 */
export const concatWith = concatSource as typeof stockWith;

/** @deprecated As in RxJS: use `concatWith`. */
export const concatOperator = concatSource as typeof stockOperator;

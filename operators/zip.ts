import {
  zip as stock,
  type zipAll as stockAll,
  type zipWith as stockWith,
  type Observable,
  type OperatorFunction,
} from 'rxjs';
import type { zip as stockOperator } from 'rxjs/operators';
import { operate } from '../src/engine/streams/rxjs-internals';
import { createInOrder } from './support/in-order';
import { joinAll, listed, popProjector, type Projector } from './support/variadic';

/**
 * RxJS's `zip`. In a tie, such as a value with an error, the order of the arguments decides.
 *
 * @example
 * zip(questions, answers);
 */
export const zip = ((...args: unknown[]): Observable<unknown> => {
  const project = popProjector(args);
  const inputs = listed(args);
  if (inputs.length === 0) return stock([]);
  return createInOrder('zip', (add) => {
    const sources = inputs.map((input) => add(input));
    return project ? stock(sources, project) : stock(sources);
  });
}) as typeof stock;

function zipSource(...others: unknown[]): OperatorFunction<unknown, unknown> {
  return operate((source, subscriber) => void zip(source, ...(others as [])).subscribe(subscriber));
}

/**
 * RxJS's `zipWith`: `zip`, with the source as the first input.
 *
 * @example
 * questions.pipe(zipWith(answers));
 */
export const zipWith = zipSource as typeof stockWith;

/** @deprecated As in RxJS: use `zipWith`. */
export const zipOperator = zipSource as typeof stockOperator;

/**
 * RxJS's `zipAll`: `zip` of all the streams that the source emitted.
 *
 * @example
 * of(questions, answers).pipe(zipAll());
 */
export const zipAll = ((project?: Projector) => joinAll(zip, project)) as typeof stockAll;

import type { combineLatestWith as stock, OperatorFunction } from 'rxjs';
import type { combineLatest as stockOperator } from 'rxjs/operators';
import { combine, spreadInto } from './support/combination';
import { listed, popProjector, toObservables } from './support/variadic';
import { joinOperator } from './support/join';

function combineWith(caller: string, args: unknown[]): OperatorFunction<unknown, unknown> {
  const project = popProjector(args);
  const others = toObservables(caller, listed(args));
  const shape = project && spreadInto(project, others.length + 1);
  return joinOperator((source, subscriber) => combine([source, ...others], subscriber, shape));
}

/**
 * RxJS's `combineLatestWith`: `combineLatest`, with the source as the first input.
 *
 * @example
 * path.pipe(combineLatestWith(box));
 */
export const combineLatestWith = ((...args: unknown[]) =>
  combineWith('combineLatestWith', args)) as typeof stock;

/** @deprecated As in RxJS: use `combineLatestWith`. */
export const combineLatestOperator = ((...args: unknown[]) =>
  combineWith('combineLatest', args)) as typeof stockOperator;

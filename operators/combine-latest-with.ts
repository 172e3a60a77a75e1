import { pipe, type combineLatestWith as stock, type OperatorFunction } from 'rxjs';
import type { combineLatest as stockOperator } from 'rxjs/operators';
import { combine, spreadInto } from './support/combination';
import { joinOperator } from './support/join';
import { expectInputs, listed, popProjector, spread, withoutProjector } from './support/variadic';

function combineWith(...args: unknown[]): OperatorFunction<unknown, unknown> {
  const project = popProjector(args);
  // As in RxJS, each further function projects the result of the one before it.
  if (project && typeof args.at(-1) === 'function')
    return pipe(combineWith(...args), spread(project));
  return joinOperator((source, subscriber) => {
    const inputs = [source, ...listed(args)];
    combine(inputs, subscriber, project && spreadInto(project, inputs.length));
  });
}

/** The drop-in's `combineLatestWith`. */
export const uncheckedCombineLatestWith = combineWith as typeof stock;

/**
 * RxJS's `combineLatestWith`: `combineLatest`, with the source as the first input.
 *
 * @example
 * path.pipe(combineLatestWith(box));
 */
export const combineLatestWith = ((...args: unknown[]) => {
  expectInputs('combineLatestWith', listed(withoutProjector(args)));
  return combineWith(...args);
}) as typeof stock;

/** @deprecated As in RxJS: use `combineLatestWith`. */
export const combineLatestOperator = combineWith as typeof stockOperator;

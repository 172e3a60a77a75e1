import {
  from,
  mergeMap,
  pipe,
  toArray,
  type combineLatestAll as stock,
  type ObservableInput,
  type OperatorFunction,
} from 'rxjs';
import { expectFunction } from '../src/support/arguments';
import { combineLatest } from './combine-latest';

/**
 * RxJS's `combineLatestAll`: `combineLatest` of all the streams that the source emitted.
 *
 * @example
 * of(width, height).pipe(combineLatestAll());
 */
export const combineLatestAll = ((
  project?: (...values: unknown[]) => unknown,
): OperatorFunction<ObservableInput<unknown>, unknown> => {
  if (project != null) expectFunction('combineLatestAll', project);
  return pipe(
    toArray(),
    mergeMap((inputs) => {
      const sources = inputs.map((input) => from(input));
      return project ? combineLatest(sources, project) : combineLatest(sources);
    }),
  );
}) as typeof stock;

import {
  concat,
  from,
  ignoreElements,
  map,
  take,
  type delayWhen as stock,
  type MonoTypeOperatorFunction,
  type Observable,
} from 'rxjs';
import { flatten } from './merge-map';
import type { Project } from './support/inners';

/**
 * RxJS's `delayWhen`. Values whose waits end in one write come in their own order.
 *
 * @example
 * requests.pipe(delayWhen(() => online));
 */
export const delayWhen = ((
  durationSelector: Project,
  start?: Observable<unknown>,
): MonoTypeOperatorFunction<unknown> => {
  const wait: Project = (value, index) =>
    from(durationSelector(value, index)).pipe(
      take(1),
      map(() => value),
    );
  const delayed = flatten('delayWhen', wait, Infinity);
  return start
    ? (source) => concat(start.pipe(take(1), ignoreElements()), delayed(source))
    : delayed;
}) as typeof stock;

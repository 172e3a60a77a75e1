import {
  identity,
  type mergeAll as stockAll,
  type mergeMap as stock,
  type mergeMapTo as stockTo,
  type ObservableInput,
  type OperatorFunction,
} from 'rxjs';
import { selecting, type Project, type Select } from './support/inners';
import { joinOperator } from './support/join';
import { Merging } from './support/merging';

/** Runs up to `concurrent` inners at a time. `select` may also be that number, as in RxJS. */
export function flatten(
  name: string,
  project: Project,
  select: unknown,
  concurrent = Infinity,
): OperatorFunction<unknown, unknown> {
  if (typeof select === 'function')
    return flatten(name, selecting(project, select as Select), concurrent);
  const limit = typeof select === 'number' ? select : concurrent;
  return joinOperator((_, subscriber) => new Merging(name, subscriber, project, limit).open());
}

/**
 * RxJS's `mergeMap`. In a tie the outer goes first, and then the inners, oldest first.
 *
 * @example
 * uploads.pipe(mergeMap((file) => send(file), 3));
 */
export const mergeMap = ((project: Project, select?: unknown, concurrent?: number) =>
  flatten('mergeMap', project, select, concurrent)) as typeof stock;

/**
 * RxJS's `mergeAll`. In a tie the outer goes first, and then the inners, oldest first.
 *
 * @example
 * feeds.pipe(mergeAll());
 */
export const mergeAll = ((concurrent?: number) =>
  flatten('mergeAll', identity as Project, concurrent)) as typeof stockAll;

/** @deprecated As in RxJS: use `mergeMap(() => inner)`. */
export const mergeMapTo = ((
  inner: ObservableInput<unknown>,
  select?: unknown,
  concurrent?: number,
) => flatten('mergeMapTo', () => inner, select, concurrent)) as typeof stockTo;

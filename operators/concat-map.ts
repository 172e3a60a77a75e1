import {
  identity,
  type concatAll as stockAll,
  type concatMap as stock,
  type concatMapTo as stockTo,
  type ObservableInput,
} from 'rxjs';
import { flatten } from './merge-map';
import type { Project } from './support/inners';

/**
 * RxJS's `concatMap`, for a queue of any length. In a tie the outer goes first.
 *
 * @example
 * edits.pipe(concatMap((edit) => save(edit)));
 */
export const concatMap = ((project: Project, select?: unknown) =>
  flatten('concatMap', project, typeof select === 'function' ? select : 1, 1)) as typeof stock;

/**
 * RxJS's `concatAll`, for a queue of any length. In a tie the outer goes first.
 *
 * @example
 * jobs.pipe(concatAll());
 */
export const concatAll = (() => flatten('concatAll', identity as Project, 1)) as typeof stockAll;

/** @deprecated As in RxJS: use `concatMap(() => inner)`. */
export const concatMapTo = ((inner: ObservableInput<unknown>, select?: undefined) =>
  concatMap(() => inner, select)) as typeof stockTo;

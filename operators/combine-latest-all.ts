import type { combineLatestAll as stock } from 'rxjs';
import { expectFunction } from '../src/support/arguments';
import { uncheckedCombineLatest } from './combine-latest';
import { joinAll, type Projector } from './support/variadic';

/** The drop-in's `combineLatestAll`. */
export const uncheckedCombineLatestAll = ((project?: Projector) =>
  joinAll(uncheckedCombineLatest, project)) as typeof stock;

/**
 * RxJS's `combineLatestAll`: `combineLatest` of all the streams that the source emitted.
 *
 * @example
 * of(width, height).pipe(combineLatestAll());
 */
export const combineLatestAll = ((project?: Projector) => {
  if (project != null) expectFunction('combineLatestAll', project);
  return uncheckedCombineLatestAll(project!);
}) as typeof stock;

import { combineLatest as stock, type Observable } from 'rxjs';
import { isScheduler } from '../src/support/inputs';
import { combine, spreadInto } from './support/combination';
import { listed, popProjector, toObservables } from './support/variadic';
import { joinObservable } from './support/join';

/**
 * RxJS's `combineLatest`. It emits once for a write or a batch, with every input settled.
 *
 * @example
 * combineLatest([path, box]).subscribe(([points, frame]) => draw(points, frame));
 */
export const combineLatest = ((...args: unknown[]): Observable<unknown> => {
  const given = [...args] as [];
  const scheduler = isScheduler(args.at(-1)) ? args.pop() : undefined;
  const project = popProjector(args);
  const keys = args.length === 1 && isPlainObject(args[0]) ? Object.keys(args[0]) : null;
  const inputs = keys ? Object.values(args[0] as object) : listed(args);
  const sources = toObservables('combineLatest', inputs);
  // Through a scheduler, each value is a new cause, so there is nothing to wait for.
  if (scheduler !== undefined || sources.length === 0) return stock(...given);

  let shape = project && spreadInto(project, sources.length);
  if (keys !== null) {
    shape = (values): unknown => {
      const named = Object.fromEntries(keys.map((key, i) => [key, values[i]]));
      return project ? project(named) : named;
    };
  }
  return joinObservable((subscriber) => combine(sources, subscriber, shape));
}) as typeof stock;

function isPlainObject(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return Object.getPrototypeOf(value) === Object.prototype;
}

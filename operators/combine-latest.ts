import { combineLatest as stock, type Observable } from 'rxjs';
import { isScheduler } from '../src/support/inputs';
import { combine, spreadInto } from './support/combination';
import { joinObservable } from './support/join';
import { expectInputs, keysOf, listed, popProjector } from './support/variadic';

/** @param caller Given if the inputs are to be checked now. */
function create(given: unknown[], caller?: string): Observable<unknown> {
  const args = [...given];
  const scheduler = isScheduler(args.at(-1)) ? args.pop() : undefined;
  const project = popProjector(args);
  const keys = keysOf(args);
  const inputs = keys ? Object.values(args[0] as object) : listed(args);
  if (caller !== undefined) expectInputs(caller, inputs);
  // Through a scheduler, each value is a new cause, so there is nothing to wait for.
  if (scheduler !== undefined || inputs.length === 0) return stock(...(given as []));

  if (keys === null) {
    return joinObservable((subscriber) =>
      combine(inputs, subscriber, project && spreadInto(project, inputs.length)),
    );
  }
  const shape = (values: unknown[]): unknown => {
    const named = Object.fromEntries(keys.map((key, i) => [key, values[i]]));
    return project ? project(named) : named;
  };
  return joinObservable((subscriber) => combine(inputs, subscriber, shape));
}

/** The drop-in's `combineLatest`. */
export const uncheckedCombineLatest = ((...args: unknown[]) => create(args)) as typeof stock;

/**
 * RxJS's `combineLatest`. It emits once for a write or a batch, with every input settled.
 *
 * @example
 * combineLatest([path, box]).subscribe(([points, frame]) => draw(points, frame));
 */
export const combineLatest = ((...args: unknown[]) =>
  create(args, 'combineLatest')) as typeof stock;

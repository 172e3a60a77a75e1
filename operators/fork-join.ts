import { forkJoin as stock, type Observable } from 'rxjs';
import { createInOrder } from './support/in-order';
import { keysOf, listed, popProjector } from './support/variadic';

/**
 * RxJS's `forkJoin`. In a tie, such as two errors, the order of the arguments decides.
 *
 * @example
 * forkJoin({ user: loadUser(), roles: loadRoles() });
 */
export const forkJoin = ((...args: unknown[]): Observable<unknown> => {
  const project = popProjector(args);
  const keys = keysOf(args);
  const inputs = keys ? Object.values(args[0] as object) : listed(args);
  return createInOrder('forkJoin', (add) => {
    const sources = inputs.map((input) => add(input));
    const shaped = keys ? Object.fromEntries(keys.map((key, i) => [key, sources[i]])) : sources;
    return project ? stock(shaped as [], project) : stock(shaped as []);
  });
}) as typeof stock;

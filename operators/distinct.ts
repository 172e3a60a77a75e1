import { distinct as stock } from 'rxjs';
import { inOrder } from './support/in-order';

/**
 * RxJS's `distinct`. In a tie the source goes first, and the flush then forgets its value too.
 *
 * @example
 * errors.pipe(distinct((error) => error.code, logouts));
 */
export const distinct: typeof stock = (keySelector, flushes) =>
  flushes ? inOrder('distinct', (add) => stock(keySelector, add(flushes))) : stock(keySelector);

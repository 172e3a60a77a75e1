import { sequenceEqual as stock } from 'rxjs';
import { inOrder } from './support/in-order';

/**
 * RxJS's `sequenceEqual`. In a tie the source goes first.
 *
 * @example
 * keys.pipe(take(4), sequenceEqual(code));
 */
export const sequenceEqual: typeof stock = (compareTo, comparator) =>
  inOrder('sequenceEqual', (add) => stock(add(compareTo), comparator));

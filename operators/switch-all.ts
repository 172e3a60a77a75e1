import type { switchAll as stock } from 'rxjs';
import { switchMap } from './switch-map';

/**
 * RxJS's `switchAll`. In a tie the outer goes first, and the outgoing inner runs no more code.
 *
 * @example
 * currentFeed.pipe(switchAll());
 */
export const switchAll: typeof stock = () => switchMap((inner) => inner);

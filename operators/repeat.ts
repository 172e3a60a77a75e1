import { repeat as stock } from 'rxjs';
import { again, type Again } from './support/again';

/**
 * RxJS's `repeat`, for any number of synchronous rounds.
 *
 * @example
 * poll.pipe(repeat({ delay: 1000 }));
 */
export const repeat = ((config?: number) => again(stock as Again, config)) as typeof stock;

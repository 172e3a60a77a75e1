import { retry as stock } from 'rxjs';
import { again, type Again } from './support/again';

/**
 * RxJS's `retry`, for any number of synchronous rounds.
 *
 * @example
 * load().pipe(retry(3));
 */
export const retry = ((config?: number) => again(stock as Again, config)) as typeof stock;

import type { scan as stock } from 'rxjs';
import { NONE, Rule, transform, type Callback } from './support/transform';

/** RxJS's `scan`, with fewer calls for each value. */
export const scan = ((accumulator: Callback, ...seed: unknown[]) =>
  transform(Rule.Scan, accumulator, seed.length === 0 ? NONE : seed[0])) as typeof stock;

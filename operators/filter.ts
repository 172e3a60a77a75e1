import type { filter as stock } from 'rxjs';
import { bound, Rule, transform, type Callback } from './support/transform';

/** RxJS's `filter`, with fewer calls for each value. */
export const filter = ((predicate: Callback, thisArg?: unknown) =>
  transform(Rule.Filter, bound(predicate, thisArg))) as typeof stock;

import { EMPTY, noop, type take as stock } from 'rxjs';
import { Rule, transform } from './support/transform';

/** RxJS's `take`, with fewer calls for each value. */
export const take = ((count: number) =>
  count <= 0 ? () => EMPTY : transform(Rule.Take, noop, count)) as typeof stock;

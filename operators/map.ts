import type { map as stock } from 'rxjs';
import { bound, Rule, transform, type Callback } from './support/transform';

/** RxJS's `map`, with fewer calls for each value. */
export const map = ((project: Callback, thisArg?: unknown) =>
  transform(Rule.Map, bound(project, thisArg))) as typeof stock;

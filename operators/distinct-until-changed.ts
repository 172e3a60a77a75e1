import type { distinctUntilChanged as stock } from 'rxjs';
import { NONE, Rule, transform, type Callback } from './support/transform';

const isSame: Callback = (a, b) => a === b;

/** RxJS's `distinctUntilChanged`, with fewer calls for each value. */
export const distinctUntilChanged = ((equals?: Callback | null, keyOf?: Callback) =>
  transform(Rule.Distinct, equals ?? isSame, NONE, keyOf)) as typeof stock;

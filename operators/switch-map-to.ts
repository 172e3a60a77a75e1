import type { ObservableInput, switchMapTo as stock } from 'rxjs';
import { observableOf } from './support/unchecked';
import { uncheckedSwitchMap } from './switch-map';

/** @deprecated As in RxJS: use `switchMap(() => inner)`. */
export const switchMapTo = ((inner: ObservableInput<unknown>, select?: undefined) =>
  uncheckedSwitchMap(
    () => observableOf(inner),
    typeof select === 'function' ? select : undefined,
  )) as typeof stock;

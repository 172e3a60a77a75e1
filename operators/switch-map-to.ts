import type { ObservableInput, switchMapTo as stock } from 'rxjs';
import { toObservable } from '../src/support/inputs';
import { switchMap } from './switch-map';

/** @deprecated As in RxJS: use `switchMap(() => inner)`. */
export const switchMapTo = ((inner: ObservableInput<unknown>, select?: undefined) => {
  const source = toObservable('switchMapTo', inner);
  return switchMap(() => source, typeof select === 'function' ? select : undefined);
}) as typeof stock;

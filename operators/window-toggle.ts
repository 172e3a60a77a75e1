import {
  windowToggle as stock,
  type Observable,
  type ObservableInput,
  type OperatorFunction,
} from 'rxjs';
import { windows } from './support/branches';

/**
 * RxJS's `windowToggle`. In a tie, the source's value goes into a window that opens or closes.
 *
 * @example
 * moves.pipe(windowToggle(downs, () => ups), mergeMap(count()));
 */
export const windowToggle: typeof stock = <T, O>(
  openings: ObservableInput<O>,
  closingSelector: (opening: O) => ObservableInput<unknown>,
): OperatorFunction<T, Observable<T>> =>
  windows<T>(
    'windowToggle',
    (source, add) => {
      const operator = stock<T, O>(add(openings), (opening) => add(closingSelector(opening)));
      return operator(add(source));
    },
    { sourceRank: 1, disposes: true },
  );

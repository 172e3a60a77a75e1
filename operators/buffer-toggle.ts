import { bufferToggle as stock, type ObservableInput, type OperatorFunction } from 'rxjs';
import { TogglingGate } from '../src/engine/streams/gates/dropping-gates';
import { joinInOrder } from './support/in-order';

/**
 * RxJS's `bufferToggle`. In a tie, the source's value goes into a buffer that opens or closes.
 *
 * @example
 * moves.pipe(bufferToggle(downs, () => ups));
 */
export const bufferToggle: typeof stock = <T, O>(
  openings: ObservableInput<O>,
  closingSelector: (opening: O) => ObservableInput<unknown>,
): OperatorFunction<T, T[]> =>
  joinInOrder(
    'bufferToggle',
    (source, add) => {
      const operator = stock<T, O>(add(openings), (opening) => add(closingSelector(opening)));
      return operator(add(source));
    },
    TogglingGate,
  );

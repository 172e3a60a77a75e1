import {
  windowToggle as stock,
  type Observable,
  type ObservableInput,
  type OperatorFunction,
} from 'rxjs';
import type { Cause } from '../src/engine/core/cause';
import type { Demand } from '../src/engine/streams/demand';
import { BranchingGate } from '../src/engine/streams/gates/branching-gate';
import { leavesClosing } from '../src/engine/streams/gates/toggles';
import type { Port } from '../src/engine/streams/port';
import { windows } from './support/branches';

class WindowToggleGate extends BranchingGate {
  protected override demandOf(rival: Port, port: Port, cause: Cause): Demand | null {
    return leavesClosing(rival, port) ? null : super.demandOf(rival, port, cause);
  }
}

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
    { sourceRank: 1, disposes: true, Gate: WindowToggleGate },
  );

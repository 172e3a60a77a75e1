import {
  window as stock,
  type Observable,
  type ObservableInput,
  type OperatorFunction,
} from 'rxjs';
import type { Cause } from '../src/engine/core/cause';
import { BranchingGate } from '../src/engine/streams/gates/branching-gate';
import { isTie } from '../src/engine/streams/gates/ranked-gate';
import type { Port } from '../src/engine/streams/port';
import { toObservable } from '../src/support/inputs';
import { windows } from './support/branches';

/** As with `buffer`, the source wins against any write of the same batch. */
class WindowGate extends BranchingGate {
  protected override wins(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    return rival.rank < port.rank && isTie(theirs, ours);
  }
}

/** The drop-in's `window`. */
export const uncheckedWindow: typeof stock = <T>(boundaries: unknown) =>
  windows<T>(
    'window',
    (source, add) => {
      const values = add<T>(source);
      return stock<T>(add(boundaries))(values);
    },
    { Gate: WindowGate },
  );

/**
 * RxJS's `window`. In a tie, the source's value goes into the window that closes. Each window is
 * one of our fan-outs, so it can be joined with itself.
 *
 * @example
 * clicks.pipe(window(seconds), mergeMap(count()));
 */
export function window<T>(
  boundaries: ObservableInput<unknown>,
): OperatorFunction<T, Observable<T>> {
  return uncheckedWindow(toObservable('window', boundaries));
}

/** RxJS's joins take their inputs in several shapes. These read them as RxJS does. */
import type { Observable, ObservableInput } from 'rxjs';
import { toObservable } from '../../src/support/inputs';

export type Projector = (...values: unknown[]) => unknown;

/** Removes a function from the end of `args`, if there is one. */
export function popProjector(args: unknown[]): Projector | undefined {
  return typeof args.at(-1) === 'function' ? (args.pop() as Projector) : undefined;
}

/** The inputs, whether they were given one by one or in one array. */
export function listed(args: unknown[]): unknown[] {
  return args.length === 1 && Array.isArray(args[0]) ? args[0] : args;
}

export function toObservables(caller: string, inputs: unknown[]): Observable<unknown>[] {
  return inputs.map((input) => toObservable(caller, input as ObservableInput<unknown>));
}

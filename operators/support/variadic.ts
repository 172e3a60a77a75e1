/** RxJS's joins take their inputs in several shapes. These read them as RxJS does. */
import {
  identity,
  map,
  mergeMap,
  pipe,
  toArray,
  type Observable,
  type ObservableInput,
  type OperatorFunction,
} from 'rxjs';
import { toObservable } from '../../src/support/inputs';

export type Projector = (...values: unknown[]) => unknown;

/** Removes a function from the end of `args`, if there is one. */
export function popProjector(args: unknown[]): Projector | undefined {
  return typeof args.at(-1) === 'function' ? (args.pop() as Projector) : undefined;
}

export function withoutProjector(args: unknown[]): unknown[] {
  return typeof args.at(-1) === 'function' ? args.slice(0, -1) : args;
}

/** The inputs, whether they were given one by one or in one array. */
export function listed(args: unknown[]): unknown[] {
  return args.length === 1 && Array.isArray(args[0]) ? args[0] : args;
}

/** The names of the inputs, if they were given as one plain object. */
export function keysOf(args: unknown[]): string[] | null {
  const [first] = args;
  if (args.length !== 1 || typeof first !== 'object' || first === null) return null;
  return Object.getPrototypeOf(first) === Object.prototype ? Object.keys(first) : null;
}

/** Throws at the call if one of `inputs` is no stream. */
export function expectInputs(caller: string, inputs: unknown[]): void {
  for (const input of inputs) toObservable(caller, input as ObservableInput<unknown>);
}

/** Applies a `resultSelector`: an array is spread over its parameters. */
export function spread(project: Projector): OperatorFunction<unknown, unknown> {
  return map((value) => (Array.isArray(value) ? project(...value) : project(value)));
}

/** Joins all the streams that the source emits, once that has completed. */
export function joinAll(
  join: (inputs: Observable<unknown>[]) => Observable<unknown>,
  project: Projector | undefined,
): OperatorFunction<Observable<unknown>, unknown> {
  return pipe(
    toArray(),
    mergeMap((inputs) => join(inputs)),
    project ? spread(project) : identity,
  );
}

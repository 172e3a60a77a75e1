/** Stock joins behind a gate. In a tie, their inputs go in the order in which they were added. */
import type { Observable, OperatorFunction } from 'rxjs';
import type { Gate } from '../../src/engine/streams/gate';
import { EagerGate } from '../../src/engine/streams/gates/eager-gate';
import { gated } from './gated';
import { joinObservable, joinOperator } from './join';

/**
 * Makes a stream an input of the join. It loses a tie to those that were added before it.
 *
 * @param silent Whether its values only steer the join, and are never emitted.
 */
export type AddInput = <T>(input: unknown, silent?: boolean) => Observable<T>;

export function inputsOf(gate: Gate): AddInput {
  let rank = 0;
  return (input, silent) => gated(gate, rank++, input, silent);
}

/**
 * @param make Gives the stock operator, for one subscription. The source is the first input.
 */
export function inOrder<T, R>(
  name: string,
  make: (add: AddInput) => OperatorFunction<T, R>,
  Rules = EagerGate,
): OperatorFunction<T, R> {
  const join = (source: Observable<T>, add: AddInput): Observable<R> => {
    const first = add<T>(source);
    return make(add)(first);
  };
  return joinInOrder(name, join, Rules);
}

/** The same, where `join` adds the source as well. */
export function joinInOrder<T, R>(
  name: string,
  join: (source: Observable<T>, add: AddInput) => Observable<R>,
  Rules = EagerGate,
): OperatorFunction<T, R> {
  return joinOperator((source, subscriber) => {
    join(source, inputsOf(new Rules(subscriber, name))).subscribe(subscriber);
  });
}

/** The same, for a join that is no operator. */
export function createInOrder<R>(
  name: string,
  create: (add: AddInput) => Observable<R>,
): Observable<R> {
  return joinObservable((subscriber) => {
    create(inputsOf(new EagerGate(subscriber, name))).subscribe(subscriber);
  });
}

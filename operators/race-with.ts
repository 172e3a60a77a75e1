import { identity, type OperatorFunction, type raceWith as stock } from 'rxjs';
import type { race as stockOperator } from 'rxjs/operators';
import { raceInto } from './race';
import { listed, toObservables } from './support/variadic';
import { joinOperator } from './support/join';

function raceSource(caller: string, inputs: unknown[]): OperatorFunction<unknown, unknown> {
  const others = toObservables(caller, inputs);
  if (others.length === 0) return identity;
  return joinOperator((source, subscriber) => raceInto(subscriber, [source, ...others]));
}

/**
 * RxJS's `raceWith`: `race`, with the source as the first input.
 *
 * @example
 * answer.pipe(raceWith(timeout));
 */
export const raceWith = ((...args: unknown[]) => raceSource('raceWith', args)) as typeof stock;

/** @deprecated As in RxJS: use `raceWith`. */
export const raceOperator = ((...args: unknown[]) =>
  raceSource('race', listed(args))) as typeof stockOperator;

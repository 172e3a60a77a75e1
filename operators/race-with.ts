import { identity, type OperatorFunction, type raceWith as stock } from 'rxjs';
import type { race as stockOperator } from 'rxjs/operators';
import { raceInto } from './race';
import { joinOperator } from './support/join';
import { expectInputs, listed } from './support/variadic';

function raceSource(...others: unknown[]): OperatorFunction<unknown, unknown> {
  if (others.length === 0) return identity;
  return joinOperator((source, subscriber) => raceInto(subscriber, [source, ...others]));
}

/** The drop-in's `raceWith`. */
export const uncheckedRaceWith = raceSource as typeof stock;

/**
 * RxJS's `raceWith`: `race`, with the source as the first input.
 *
 * @example
 * answer.pipe(raceWith(timeout));
 */
export const raceWith = ((...args: unknown[]) => {
  expectInputs('raceWith', args);
  return raceSource(...args);
}) as typeof stock;

/** @deprecated As in RxJS: use `raceWith`. */
export const raceOperator = ((...args: unknown[]) =>
  raceSource(...listed(args))) as typeof stockOperator;

import type { mergeWith as stock, OperatorFunction } from 'rxjs';
import type { merge as stockOperator } from 'rxjs/operators';
import { mergeInto, readMergeArguments } from './merge';
import { joinOperator } from './support/join';
import { expectInputs } from './support/variadic';

function mergeAfterSource(...args: unknown[]): OperatorFunction<unknown, unknown> {
  const [others, settings] = readMergeArguments(args);
  return joinOperator((source, subscriber) => mergeInto(subscriber, [source, ...others], settings));
}

/** The drop-in's `mergeWith`. */
export const uncheckedMergeWith = mergeAfterSource as typeof stock;

/**
 * RxJS's `mergeWith`: `merge`, with the source as the first input.
 *
 * @example
 * clicks.pipe(mergeWith(taps));
 */
export const mergeWith = ((...args: unknown[]) => {
  expectInputs('mergeWith', readMergeArguments(args)[0]);
  return mergeAfterSource(...args);
}) as typeof stock;

/** @deprecated As in RxJS: use `mergeWith`. */
export const mergeOperator = mergeAfterSource as typeof stockOperator;

import type { mergeWith as stock, OperatorFunction } from 'rxjs';
import type { merge as stockOperator } from 'rxjs/operators';
import { mergeInto, readMergeArguments } from './merge';
import { joinOperator } from './support/join';

function mergeAfterSource(caller: string, args: unknown[]): OperatorFunction<unknown, unknown> {
  const [others, settings] = readMergeArguments(caller, args);
  return joinOperator((source, subscriber) => mergeInto(subscriber, [source, ...others], settings));
}

/**
 * RxJS's `mergeWith`: `merge`, with the source as the first input.
 *
 * @example
 * clicks.pipe(mergeWith(taps));
 */
export const mergeWith = ((...args: unknown[]) =>
  mergeAfterSource('mergeWith', args)) as typeof stock;

/** @deprecated As in RxJS: use `mergeWith`. */
export const mergeOperator = ((...args: unknown[]) =>
  mergeAfterSource('merge', args)) as typeof stockOperator;

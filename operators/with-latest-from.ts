import { noop, type OperatorFunction, type withLatestFrom as stock } from 'rxjs';
import { LatestGate } from '../src/engine/streams/gates/latest-gate';
import { observableOf } from './support/unchecked';
import { expectInputs, popProjector, withoutProjector } from './support/variadic';
import { joinOperator } from './support/join';

const ABSENT = {};

/** The drop-in's `withLatestFrom`. */
export const uncheckedWithLatestFrom = ((
  ...others: unknown[]
): OperatorFunction<unknown, unknown> => {
  const project = popProjector(others);
  return joinOperator((_, subscriber) => {
    const gate = new LatestGate(subscriber, 'withLatestFrom');
    // The first place is kept free for the source's value.
    const latest: unknown[] = [undefined, ...others.map(() => ABSENT)];
    let missing = others.length;
    others.forEach((other, i) => {
      const next = (value: unknown): void => {
        if (latest[i + 1] === ABSENT) missing--;
        latest[i + 1] = value;
      };
      const input = observableOf(other);
      const port = gate.input(i + 1, { next, complete: noop });
      port.silent = port.onlyStores = true;
      port.intake.connect(input);
    });
    const next = (value: unknown): void => {
      // As in RxJS, a source with no other inputs is never ready.
      if (missing !== 0 || others.length === 0) return;
      const values = latest.slice();
      values[0] = value;
      subscriber.next(project ? project(...values) : values);
    };
    return gate.input(0, { next }).intake;
  });
}) as typeof stock;

/**
 * RxJS's `withLatestFrom`. In a tie, the other inputs update first.
 *
 * @example
 * clicks.pipe(withLatestFrom(selection));
 */
export const withLatestFrom = ((...args: []) => {
  expectInputs('withLatestFrom', withoutProjector(args));
  return uncheckedWithLatestFrom(...args);
}) as typeof stock;

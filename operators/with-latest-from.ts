import type { OperatorFunction, Subscriber, withLatestFrom as stock } from 'rxjs';
import { LatestGate } from '../src/engine/streams/gates/latest-gate';
import type { Handler } from '../src/engine/streams/port';
import { observableOf } from './support/unchecked';
import { expectInputs, popProjector, withoutProjector, type Projector } from './support/variadic';
import { joinOperator } from './support/join';

const ABSENT = {};

/** One subscription to a `withLatestFrom`. It handles the source. */
class Latest implements Handler<unknown> {
  readonly values: unknown[];
  missing: number;

  constructor(
    private readonly out: Subscriber<unknown>,
    others: unknown[],
    private readonly project: Projector | undefined,
  ) {
    this.values = others.map(() => ABSENT);
    // As in RxJS, a source with no other inputs is never ready.
    this.missing = others.length || Infinity;
  }

  next(value: unknown): void {
    const { out, values, project } = this;
    if (this.missing !== 0) return;
    // The usual case is faster written out.
    if (values.length === 1) out.next(project ? project(value, values[0]) : [value, values[0]]);
    else out.next(project ? project(value, ...values) : [value, ...values]);
  }
}

/** Handles one of the other inputs. */
class Other implements Handler<unknown> {
  constructor(
    private readonly latest: Latest,
    private readonly index: number,
  ) {}

  next(value: unknown): void {
    const { latest, index } = this;
    if (latest.missing !== 0 && latest.values[index] === ABSENT) latest.missing--;
    latest.values[index] = value;
  }

  complete(): void {}
}

/** The drop-in's `withLatestFrom`. */
export const uncheckedWithLatestFrom = ((
  ...others: unknown[]
): OperatorFunction<unknown, unknown> => {
  const project = popProjector(others);
  return joinOperator((_, subscriber) => {
    const gate = new LatestGate(subscriber, 'withLatestFrom');
    const latest = new Latest(subscriber, others, project);
    for (let i = 0; i < others.length; i++) {
      const input = observableOf(others[i]);
      const port = gate.input(i + 1, new Other(latest, i));
      port.silent = port.onlyStores = true;
      port.intake.connect(input);
    }
    return gate.input(0, latest).intake;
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

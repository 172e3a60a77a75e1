import { noop, type takeUntil as stock } from 'rxjs';
import { NotifiedGate } from '../src/engine/streams/gates/notified-gate';
import { toObservable } from '../src/support/inputs';
import { joinOperator } from './support/join';
import { observableOf } from './support/unchecked';

/** The drop-in's `takeUntil`. */
export const uncheckedTakeUntil: typeof stock = (notifier) =>
  joinOperator((_, subscriber) => {
    const stop = observableOf(notifier);
    const gate = new NotifiedGate(subscriber, 'takeUntil').plain();
    const ender = gate.input(0, { next: () => subscriber.complete(), complete: noop });
    ender.silent = true;
    ender.intake.connect(stop);
    return subscriber.closed ? null : gate.input(1, subscriber).guarded().intake;
  });

/**
 * RxJS's `takeUntil`. In a tie the notifier goes first, and the source's operators do not run.
 *
 * @example
 * moves.pipe(takeUntil(ups));
 */
export const takeUntil: typeof stock = (notifier) =>
  uncheckedTakeUntil(toObservable('takeUntil', notifier));

import type { Observable, OperatorFunction } from 'rxjs';
import { NotifiedGate } from '../../src/engine/streams/gates/notified-gate';
import { SamplingGate } from '../../src/engine/streams/gates/sampling-gate';
import { gated } from './gated';
import { joinOperator } from './join';

/** A stock operator with a notifier, behind a gate where `first` wins a tie. */
export function withNotifier<T, R>(
  name: string,
  stock: (notifier: Observable<unknown>) => OperatorFunction<T, R>,
  signals: unknown,
  first: 'source' | 'notifier',
): OperatorFunction<T, R> {
  const sourceRank = first === 'source' ? 0 : 1;
  return joinOperator((source, subscriber) => {
    const gate = new (first === 'source' ? SamplingGate : NotifiedGate)(subscriber, name);
    const operator = stock(gated(gate, 1 - sourceRank, signals));
    operator(gated(gate, sourceRank, source)).subscribe(subscriber);
  });
}

import type { Observable, ObservableInput, OperatorFunction } from 'rxjs';
import { Gate } from '../../src/engine/gate';
import { operate } from '../../src/engine/rxjs-internals';
import { toObservable } from '../../src/support/inputs';
import { gated } from './gated';

/** A stock operator with a notifier, behind a gate where `first` wins a tie. */
export function withNotifier<T, R>(
  name: string,
  stock: (notifier: Observable<unknown>) => OperatorFunction<T, R>,
  notifier: ObservableInput<unknown>,
  first: 'source' | 'notifier',
): OperatorFunction<T, R> {
  const signals = toObservable(name, notifier);
  const sourceRank = first === 'source' ? 0 : 1;
  return operate((source, subscriber) => {
    const gate = new Gate(subscriber, name);
    const operator = stock(gated(gate, 1 - sourceRank, signals));
    operator(gated(gate, sourceRank, source)).subscribe(subscriber);
  });
}

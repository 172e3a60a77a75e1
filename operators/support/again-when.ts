import type { MonoTypeOperatorFunction, Observable, ObservableInput } from 'rxjs';
import { Subject } from '../../src/streams/drop-in';
import { uncheckedShare } from '../share';
import { inOrder } from './in-order';
import { inRounds } from './rounds';

type Notifier<E> = (endings: Observable<E>) => ObservableInput<unknown>;

/** `repeatWhen` or `retryWhen`. The endings that `notifier` is given are one of our fan-outs. */
export function againWhen<T, E>(
  name: string,
  stock: (notifier: Notifier<E>) => MonoTypeOperatorFunction<T>,
  notifier: Notifier<E>,
): MonoTypeOperatorFunction<T> {
  const shared = uncheckedShare<E>({ connector: () => new Subject() });
  return inOrder(name, (add) =>
    inRounds((rounds) => stock((endings) => rounds.notifier(add(notifier(shared(endings)))))),
  );
}

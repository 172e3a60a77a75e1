import type { MonoTypeOperatorFunction, Observable, ObservableInput } from 'rxjs';
import { Relay } from '../../src/engine/streams/relay';
import { Subject } from '../../src/streams/drop-in';
import { HUB } from '../../src/streams/hub-subject';
import { inOrder } from './in-order';
import { inRounds } from './rounds';

type Notifier<E> = (endings: Observable<E>) => ObservableInput<unknown>;

/** `repeatWhen` or `retryWhen`. The endings that `notifier` is given are one of our fan-outs. */
export function againWhen<T, E>(
  name: string,
  stock: (notifier: Notifier<E>) => MonoTypeOperatorFunction<T>,
  notifier: Notifier<E>,
): MonoTypeOperatorFunction<T> {
  const listen: Notifier<E> = (endings) => {
    const subject = new Subject<E>();
    new Relay(subject, subject[HUB]).for(null).connect(endings);
    return notifier(subject);
  };
  return inOrder(name, (add) =>
    inRounds((rounds) => stock((endings) => rounds.notifier(add(listen(endings), true)))),
  );
}

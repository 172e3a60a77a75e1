import { Observable, type OperatorFunction, type Subscriber, type TeardownLogic } from 'rxjs';
import { bridgeHalves } from '../../src/engine/bridge/bridge';
import { operate } from '../../src/engine/streams/rxjs-internals';
import { origin } from '../../src/streams/origin';

// A signal can be the input of any join.
bridgeHalves();

/** Makes an operator whose `init` sets up a gate. */
export function joinOperator<T, R>(
  init: (source: Observable<T>, subscriber: Subscriber<R>) => TeardownLogic,
): OperatorFunction<T, R> {
  return operate(origin.of(init));
}

/** Makes an Observable whose `init` sets up a gate. */
export function joinObservable<R>(init: (subscriber: Subscriber<R>) => void): Observable<R> {
  return new Observable(origin.of(init));
}

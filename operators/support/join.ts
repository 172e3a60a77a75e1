import { Observable, type OperatorFunction, type Subscriber } from 'rxjs';
import { bridgeHalves } from '../../src/engine/bridge/bridge';
import { operate, type Setup } from '../../src/engine/streams/rxjs-internals';
import { origin } from '../../src/streams/origin';

// A signal can be the input of any join.
bridgeHalves();

/** Makes an operator whose `init` sets up a gate. */
export function joinOperator<T, R>(init: Setup<T, R>): OperatorFunction<T, R> {
  return operate(origin.of(init));
}

/** Makes an Observable whose `init` sets up a gate. */
export function joinObservable<R>(init: (subscriber: Subscriber<R>) => void): Observable<R> {
  return new Observable(origin.of(init));
}

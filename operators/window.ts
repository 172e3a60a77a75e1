import {
  noop,
  type Observable,
  type ObservableInput,
  type Observer,
  type OperatorFunction,
} from 'rxjs';
import { Gate } from '../src/engine/streams/gate';
import { Branch } from '../src/engine/streams/branch';
import { HUB } from '../src/streams/hub-subject';
import { Subject } from '../src/streams/subject';
import { toObservable } from '../src/support/inputs';
import { joinOperator } from './support/join';

/**
 * RxJS's `window`. In a tie, the source's value goes into the window that closes. Each window is
 * one of our fan-outs, so it can be joined with itself.
 *
 * @example
 * clicks.pipe(window(seconds), mergeMap(count()));
 */
export function window<T>(
  boundaries: ObservableInput<unknown>,
): OperatorFunction<T, Observable<T>> {
  const edges = toObservable('window', boundaries);
  return joinOperator((source, subscriber) => {
    const gate = new Gate(subscriber, 'window');
    let current: Observer<T>;
    const open = (): void => {
      const subject = new Subject<T>();
      current = new Branch(gate, subject, subject[HUB]);
      subscriber.next(subject.asObservable());
    };
    const error = (cause: unknown): void => {
      current.error(cause);
      subscriber.error(cause);
    };
    const complete = (): void => {
      current.complete();
      subscriber.complete();
    };
    const reopen = (): void => {
      current.complete();
      open();
    };
    open();
    gate.input(0, { next: (value: T) => current.next(value), error, complete }).subscribeTo(source);
    gate.input(1, { next: reopen, error, complete: noop }).subscribeTo(edges);
  });
}

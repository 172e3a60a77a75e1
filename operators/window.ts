import {
  noop,
  type Observable,
  type ObservableInput,
  type Observer,
  type OperatorFunction,
} from 'rxjs';
import { Gate } from '../src/engine/gate';
import type { Hub } from '../src/engine/hub';
import { Relay } from '../src/engine/relay';
import { operate } from '../src/engine/rxjs-internals';
import { HUB } from '../src/streams/hub-subject';
import { Subject } from '../src/streams/subject';
import { toObservable } from '../src/support/inputs';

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
  return operate((source, subscriber) => {
    const gate = new Gate(subscriber, 'window');
    let current: Observer<T>;
    let hub: Hub;
    const open = (): void => {
      const subject = new Subject<T>();
      hub = subject[HUB];
      current = new Relay(subject, hub).intake;
      gate.branchTo(hub.feed);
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
      // If a join is pulling this window, the next one must not overtake it.
      hub.pushThrough(hub.written);
      open();
    };
    open();
    gate.input(0, { next: (value: T) => current.next(value), error, complete }).subscribeTo(source);
    gate.input(1, { next: reopen, error, complete: noop }).subscribeTo(edges);
  });
}

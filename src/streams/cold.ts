import { Observable, type Subscriber, type TeardownLogic } from 'rxjs';
import { sinkOf } from '../engine/streams/intake';
import { Relay } from '../engine/streams/relay';
import { expectFunction } from '../support/arguments';
import { asStream } from '../support/async-iterator';
import type { Stream } from '../support/pipe';
import { HUB } from './hub-subject';
import { Subject } from './subject';

type Producer<T> = (
  subscriber: Subscriber<T>,
  abortSignal: AbortSignal,
) => TeardownLogic | PromiseLike<TeardownLogic>;

/**
 * Makes a stream that runs `producer` once for each subscriber. Each emission is a turn. When the
 * run ends, `abortSignal` aborts and the teardown runs. An async producer's rejection is the
 * stream's error; it completes only when the producer says so.
 *
 * @example
 * const user = cold<User>(async (subscriber, signal) => {
 *   subscriber.next(await loadUser({ signal }));
 *   subscriber.complete();
 * });
 */
export function cold<T>(producer: Producer<T>): Stream<T> {
  expectFunction('cold', producer);
  const run = new Observable<T>((subscriber) => produce(producer, subscriber));
  return asStream(
    new Observable<T>((subscriber) => {
      const subject = new Subject<T>();
      const relay = new Relay(subject, subject[HUB]);
      subject.subscribe(subscriber);
      subscriber.add(relay.intake);
      relay.for(sinkOf(subscriber)?.guard ?? null, subscriber).connect(run);
    }),
  );
}

function produce<T>(producer: Producer<T>, subscriber: Subscriber<T>): void {
  const controller = new AbortController();
  subscriber.add(() => controller.abort());
  const adopt = (teardown: unknown): void => {
    // An arrow function's last expression is often no teardown, such as a timer's number.
    const { unsubscribe } = Object(teardown) as { unsubscribe?: unknown };
    if (typeof teardown === 'function' || unsubscribe) subscriber.add(teardown as TeardownLogic);
  };
  const result = producer(subscriber, controller.signal);
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function')
    return adopt(result);
  // A rejection after the end is how an aborted `fetch` returns, so it is dropped with the rest.
  (result as PromiseLike<TeardownLogic>).then(adopt, (error: unknown) => subscriber.error(error));
}

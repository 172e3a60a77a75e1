/**
 * Every use of a part of RxJS 7 that is protected, private or deprecated.
 * test/engine/rxjs-internals.test.ts pins each of them.
 */
import {
  config,
  Observable,
  Subscriber,
  type Observer,
  type OperatorFunction,
  type TeardownLogic,
  type TimestampProvider,
  type Unsubscribable,
} from 'rxjs';
import { dispose, type Usable } from './dispose';
import { ctx } from './context';
import type { Feed } from './feed';
import { Kind } from './notification';

// In CommonJS each use of an import calls a getter, which shows on the paths that use these.
const settings = config;
const StockSubscriber = Subscriber;

interface Chained {
  /** The next subscriber downstream. */
  destination?: unknown;
}

/**
 * The feed that values given to `subscriber` will reach, if any. Stock operators chain their
 * subscribers through `destination`. A hand-written one may break that chain; then we take it to
 * lead where the running subscription or delivery leads.
 */
export function sinkOf(subscriber: Subscriber<never>): Feed | null {
  let link: unknown = subscriber;
  for (; link instanceof StockSubscriber; link = (link as unknown as Chained).destination) {
    if (link instanceof Intake) return link.feed;
  }
  const { feed } = ctx;
  return feed?.busy ? feed.sink : feed;
}

/**
 * The observer that the user gave to `subscribe`, if `subscriber` is RxJS's wrapper around it. The
 * wrapper's `next` only calls the observer's, through two more layers, and reports what it throws.
 */
export function consumerOf(subscriber: Subscriber<never>): Partial<Observer<unknown>> | null {
  const { destination } = subscriber as unknown as Chained;
  return (destination as { partialObserver?: Observer<unknown> } | null)?.partialObserver ?? null;
}

export interface Receiver {
  /** After an error or the completion, it must see to it that the intake is unsubscribed. */
  receive(kind: Kind, value: unknown): void;
  /** The intake has been unsubscribed. */
  ended?(): void;
}

/**
 * The subscriber at which a chain of stock operators hands over to a feed. It has no subclasses:
 * each further shape of subscriber would slow down every stock operator.
 */
export class Intake extends Subscriber<unknown> implements Usable {
  /** The tap that feeds it with no operator in between. This spares it an array of finalizers. */
  tap: Unsubscribable | null = null;

  constructor(
    readonly feed: Feed,
    readonly receiver: Receiver,
  ) {
    super();
  }

  override next(value: unknown): void {
    if (this.isStopped) super.next(value);
    else this.receiver.receive(Kind.Next, value);
  }

  protected override _error(error: unknown): void {
    this.receiver.receive(Kind.Error, error);
  }

  protected override _complete(): void {
    this.receiver.receive(Kind.Complete, undefined);
  }

  override unsubscribe(): void {
    this.receiver.ended?.();
    this.tap?.unsubscribe();
    this.tap = null;
    super.unsubscribe();
  }

  [dispose](): void {
    this.unsubscribe();
  }
}

/** Makes an operator that keeps its source's `lift`, as the stock ones do. */
export function operate<T, R>(
  init: (source: Observable<T>, subscriber: Subscriber<R>) => TeardownLogic,
): OperatorFunction<T, R> {
  function call(subscriber: Subscriber<R>, source: Observable<T>): TeardownLogic {
    try {
      return init(source, subscriber);
    } catch (error) {
      subscriber.error(error);
    }
  }
  return (source) => {
    if (typeof source?.lift !== 'function') {
      throw new TypeError('Unable to lift unknown Observable type');
    }
    return source.lift({ call });
  };
}

/** Whether errors in subscribers are to be thrown at the writer, as in RxJS 5. */
export function throwsSynchronously(): boolean {
  return settings.useDeprecatedSynchronousErrorHandling;
}

/** Runs `write` inside RxJS's error context, which `subscribe` opens and nothing else exposes. */
export function inErrorContext(write: () => void): void {
  new Observable(write).subscribe();
}

/** The clock of a stock `ReplaySubject`. Its default, which `TestScheduler` takes over, is private. */
export function timestampProviderOf(subject: object): TimestampProvider {
  return (subject as { _timestampProvider: TimestampProvider })._timestampProvider;
}

/** The next subscriber downstream, or `null` at the end of a chain of operators. */
export function destinationOf(subscriber: object): Subscriber<unknown> | null {
  const { destination } = subscriber as Chained;
  return destination instanceof StockSubscriber ? destination : null;
}

/** What ends along with `subscription`. For a subscriber, that is what lies upstream of it. */
export function finalizersOf(subscription: object): readonly unknown[] {
  const finalizers = (subscription as { _finalizers?: unknown[] | null })._finalizers ?? [];
  return subscription instanceof Intake && subscription.tap
    ? [subscription.tap, ...finalizers]
    : finalizers;
}

/** A subscriber that passes everything on to `destination`, and ends with it. */
export function forwardTo<T>(destination: Subscriber<T>): Subscriber<T> {
  return new StockSubscriber<T>(destination);
}

/** Whether `pipe` made this from another Observable. */
export function isLifted(observable: Observable<unknown>): boolean {
  return observable.operator !== undefined;
}

/**
 * Every use of a part of RxJS 7 that is protected, private or deprecated.
 * test/engine/rxjs-internals.test.ts pins each of them.
 */
import {
  config,
  Observable,
  Subscriber,
  type OperatorFunction,
  type TeardownLogic,
  type TimestampProvider,
} from 'rxjs';
import { ctx } from './context';
import type { Junction } from './junction';

interface Chained {
  /** The next subscriber downstream. */
  destination?: Chained | null;
  /** Present on an `Intake`. */
  junction?: Junction;
}

/**
 * The junction that values given to `subscriber` will reach, if any. Stock operators chain their
 * subscribers through `destination`. A hand-written one may break that chain; then we take it to
 * lead where the running subscription or delivery leads.
 */
export function sinkOf(subscriber: Subscriber<never>): Junction | null {
  let link = subscriber as unknown as Chained | null | undefined;
  for (; link instanceof Subscriber; link = (link as Chained).destination) {
    const { junction } = link as Chained;
    if (junction !== undefined) return junction;
  }
  const { feed } = ctx;
  return feed?.busy ? feed.sink : (feed as Junction | null);
}

/** Reports an error as RxJS reports one that nobody handles. */
export function reportUnhandled(error: unknown): void {
  new Observable((subscriber) => subscriber.error(error)).subscribe();
}

/** A subscriber at the end of a chain of stock operators, which hands over to a junction. */
export abstract class Intake<T> extends Subscriber<T> {
  constructor(readonly junction: Junction) {
    super();
  }

  protected abstract override _next(value: T): void;
  /** These two must see to it that the intake is unsubscribed. */
  protected abstract override _error(error: unknown): void;
  protected abstract override _complete(): void;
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
  return config.useDeprecatedSynchronousErrorHandling;
}

/** Runs `write` inside RxJS's error context, which `subscribe` opens and nothing else exposes. */
export function inErrorContext(write: () => void): void {
  new Observable(write).subscribe();
}

/** The clock of a stock `ReplaySubject`. Its default, which `TestScheduler` takes over, is private. */
export function timestampProviderOf(subject: object): TimestampProvider {
  return (subject as { _timestampProvider: TimestampProvider })._timestampProvider;
}

/**
 * Every use of a part of RxJS 7 that is protected, private or deprecated, but for lean-subscriber.ts.
 * test/engine/rxjs-internals.test.ts pins each of them.
 */
import {
  config,
  Observable,
  Subscriber,
  type Observer,
  type Operator,
  type OperatorFunction,
  type Subscription,
  type TeardownLogic,
  type TimestampProvider,
} from 'rxjs';
import { Sealed } from './sealed';

// In CommonJS each use of an import calls a getter, which shows on the paths that use these.
const settings = config;
const StockSubscriber = Subscriber;

interface Chained {
  /** The next subscriber downstream. */
  destination?: unknown;
  isStopped: boolean;
}

/** The last subscriber of the chain that stock operators have made through `destination`. */
export function lastOf(subscriber: Subscriber<never>): Subscriber<never> {
  for (let next; (next = destinationOf(subscriber)) !== null;) subscriber = next;
  return subscriber;
}

/** Whether `subscriber` is the last of its chain, and so calls an observer that a user gave. */
export function isConsumer(subscriber: Subscriber<never>): boolean {
  const { destination } = subscriber as unknown as Chained;
  return (destination as { partialObserver?: object } | null)?.partialObserver !== undefined;
}

/** `last.next(value)` in fewer calls, for such a one. */
export function nextOfLast(last: Subscriber<never>, value: unknown): void {
  const chained = last as unknown as Chained;
  if (chained.isStopped || last.next !== next) last.next(value as never);
  else (chained.destination as Observer<unknown>).next(value);
}

/** The `Wrapper` between the last subscriber of a chain and the user's observer. It is made once. */
export function replaceConsumer<W>(
  last: Subscriber<never>,
  Wrapper: new (consumer: Observer<unknown>) => W,
  mayMake: boolean,
): W | null {
  const chained = last as unknown as Chained;
  if (chained.destination instanceof Wrapper) return chained.destination;
  if (!mayMake || !isConsumer(last)) return null;
  return (chained.destination = new Wrapper(chained.destination as Observer<unknown>));
}

/** The rest of an operator's work, if that is to subscribe to its source. */
export interface Connection {
  connect(source: Observable<unknown>): void;
}

export type Setup<T, R> = (source: Observable<T>, out: Subscriber<R>) => Connection | null | void;

/** Makes an operator that keeps its source's `lift`, as the stock ones do. */
export function operate<T, R>(setup: Setup<T, R>): OperatorFunction<T, R> {
  const operator = new Init(setup);
  return (source) => {
    if (typeof source?.lift === 'function') return source.lift(operator);
    throw new TypeError('Unable to lift unknown Observable type');
  };
}

class Init<T, R> implements Operator<T, R> {
  constructor(private readonly setup: Setup<T, R>) {}

  call(out: Subscriber<R>, source: Observable<T>): void {
    try {
      this.setup(source, out)?.connect(source);
    } catch (error) {
      out.error(error);
    }
  }

  /** The first half of `call`. */
  start(out: Subscriber<R>, source: Observable<T>): Connection | null | void {
    try {
      return this.setup(source, out);
    } catch (error) {
      out.error(error);
    }
  }
}

const observables = /* @__PURE__ */ (() => Observable.prototype)();
const subscribers = /* @__PURE__ */ (() => Subscriber.prototype)();
// RxJS's own have three parameters and one. A spy that is there already has none.
const subscribe = /* @__PURE__ */ (() =>
  observables.subscribe.length === 3 && observables.subscribe)();
const next = /* @__PURE__ */ (() => subscribers.next.length === 1 && subscribers.next)();

/** On each prototype of our subjects: that of the plain `Subject` of the same entry. */
export const PLAIN = Symbol('plain');

type Delegating = Observable<unknown> & { [PLAIN]: Observable<unknown> };

/** The `subscribe` of our other subjects, so that a spy on that prototype sees it. */
export function subscribeAsPlain(this: Delegating, ...args: unknown[]): Subscription {
  return this[PLAIN].subscribe.apply(this, args as never);
}

function hasStockSubscribe(source: Observable<unknown>): boolean {
  const own = source.subscribe;
  return (own === subscribeAsPlain ? (source as Delegating)[PLAIN].subscribe : own) === subscribe;
}

interface Unlifted {
  _trySubscribe(subscriber: Subscriber<never>): TeardownLogic;
}

/**
 * `source.subscribe(subscriber)` in fewer frames, unless that has been replaced or does more. If the
 * source is an operator of ours, what this returns has yet to be connected to `source.source`.
 */
export function enter<T>(
  source: Observable<T>,
  subscriber: Subscriber<T>,
): Connection | null | void {
  const { operator } = source;
  if (!hasStockSubscribe(source) || throwsSynchronously() || (!operator && source.source)) {
    source.subscribe(subscriber);
  } else if (operator instanceof Init) {
    return operator.start(subscriber, source.source!);
  } else if (operator) {
    subscriber.add(operator.call(subscriber, source.source));
  } else {
    subscriber.add((source as unknown as Unlifted)._trySubscribe(subscriber));
  }
}

/** Whether a trace, a spy or zone.js wants to hear of each call of a subscriber's `next`. */
export function isNextWrapped(): boolean {
  return subscribers.next !== next;
}

/** Whether errors in subscribers are to be thrown at the writer, as in RxJS 5. */
export function throwsSynchronously(): boolean {
  return settings.useDeprecatedSynchronousErrorHandling;
}

/** Runs `write` inside RxJS's error context, which `subscribe` opens and nothing else exposes. */
export function inErrorContext(write: () => void): void {
  new Observable(write).subscribe();
}

/** The private fields of a stock `ReplaySubject`. */
export interface ReplayFields {
  readonly _buffer: unknown[];
  readonly _bufferSize: number;
  readonly _windowTime: number;
  readonly _infiniteTimeWindow: boolean;
  /** Its default is the one that `TestScheduler` takes over. */
  readonly _timestampProvider: TimestampProvider;
}

/** The private fields of a stock `AsyncSubject`. */
export interface ResultFields {
  _value: unknown;
  _hasValue: boolean;
  _isComplete: boolean;
}

/** The private field of a stock `BehaviorSubject`. */
export interface ValueField<T> {
  _value: T;
}

/** The next subscriber downstream, or `null` at the end of a chain of operators. */
export function destinationOf(subscriber: object): Subscriber<unknown> | null {
  const { destination } = subscriber as Chained;
  return destination instanceof StockSubscriber ? destination : null;
}

/** Whether `subscriber` takes no more values. That begins before it is `closed`. */
export function isStopped(subscriber: Subscriber<never>): boolean {
  return (subscriber as unknown as Chained).isStopped;
}

/** What ends along with `subscription`. For a subscriber, that is what lies upstream of it. */
export function finalizersOf(subscription: object): readonly unknown[] {
  return (subscription as { _finalizers?: unknown[] | null })._finalizers?.map(Sealed.open) ?? [];
}

/** A subscriber that passes everything on to `destination`, and ends with it. */
export function forwardTo<T>(destination: Subscriber<T>): Subscriber<T> {
  return new StockSubscriber<T>(destination);
}

/** Whether `pipe` made this from another Observable. */
export function isLifted(observable: Observable<unknown>): boolean {
  return observable.operator !== undefined;
}

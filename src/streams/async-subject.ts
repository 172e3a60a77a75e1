import { AsyncSubject as StockAsyncSubject, type Subscriber, type Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import type { Hub, Memory } from '../engine/streams/hub';
import { Kind } from '../engine/core/notification';
import { withinTurn } from '../engine/core/turn';
import type { Pipe, Stream } from '../support/pipe';
import { HUB, isInstance, likeSubject, MEMORY, throwIfClosed } from './hub-subject';
import { Subject } from './subject';

/** At most one value, which is sent on completion and replayed from then on. */
class Result implements Memory {
  readonly keepsLatest = false;
  /** The last value that was written, if any. */
  last: readonly unknown[] = [];
  completing = false;
  private sent = false;

  keep(): void {
    this.sent = true;
  }

  replay(hub: Hub, index: number): unknown[] {
    return this.sent || (index > hub.finished && hub.eventAt(1).kind === Kind.Next)
      ? [...this.last]
      : [];
  }

  set(change: Partial<Pick<Result, 'last' | 'completing'>>): void {
    const { last, completing } = this;
    ctx.undo?.push(() => Object.assign(this, { last, completing }));
    Object.assign(this, change);
  }
}

const AsyncSubjectBase: typeof StockAsyncSubject = /* @__PURE__ */ likeSubject(
  StockAsyncSubject,
  Subject.prototype,
);

/**
 * RxJS's `AsyncSubject`: it emits its last value when it completes.
 *
 * @example
 * const answer = new AsyncSubject<number>();
 * answer.next(42);
 * answer.complete();
 */
export class AsyncSubject<T> extends AsyncSubjectBase<T> {
  /** @internal */
  declare readonly [HUB]: Hub;
  declare pipe: Pipe<Stream<T>, T>;
  declare [Symbol.asyncIterator]: () => AsyncIterator<T>;

  /** @internal */
  [MEMORY](): Memory {
    return new Result();
  }

  override next(value: T): void {
    const result = this[HUB].memory as Result;
    if (!this.isStopped && !result.completing) result.set({ last: [value] });
  }

  override complete(): void {
    const hub = this[HUB];
    const result = hub.memory as Result;
    if (result.completing) return;
    result.set({ completing: true });
    throwIfClosed(this);
    const { relaying } = hub;
    try {
      if (!this.isStopped && result.last.length !== 0) hub.send(Kind.Next, result.last[0]);
    } finally {
      hub.relaying = relaying;
      super.complete();
    }
  }

  /** @internal One who subscribes while the result is delivered does not wait for the completion. */
  protected _subscribe(subscriber: Subscriber<T>): Subscription {
    throwIfClosed(this);
    const { completing, last } = this[HUB].memory as Result;
    if (!completing || this.isStopped) {
      this[HUB].subscribe(subscriber);
    } else {
      withinTurn(() => {
        subscriber.next(last[0] as T);
        subscriber.complete();
      });
    }
    return subscriber;
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, AsyncSubject, StockAsyncSubject);
  }
}

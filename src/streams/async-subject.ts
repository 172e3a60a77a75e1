import { AsyncSubject as StockAsyncSubject, type Subscriber } from 'rxjs';
import { ctx } from '../engine/context';
import { Hub } from '../engine/hub';
import { Kind } from '../engine/notification';
import { withinTurn } from '../engine/turn';
import type { Pipe, Stream } from '../support/pipe';
import { HUB, isInstance, overHub, throwIfClosed } from './hub-subject';

/** A hub with at most one value, which it replays. */
class ResultHub extends Hub {
  /** The last value that was written, if any. It is sent on completion. */
  result: readonly unknown[] = [];
  completing = false;
  private sent: readonly unknown[] = [];

  protected override get replays(): boolean {
    return true;
  }

  protected override record(_index: number, value: unknown): void {
    this.sent = [value];
  }

  protected override replay(passed: readonly unknown[]): readonly unknown[] {
    return passed;
  }

  /** One who subscribes while the result is being delivered does not wait for the completion. */
  override subscribe(subscriber: Subscriber<never>): void {
    if (this.sent.length === 0) return super.subscribe(subscriber);
    withinTurn(() => {
      subscriber.next(this.sent[0] as never);
      subscriber.complete();
    });
  }

  set(change: Partial<Pick<ResultHub, 'result' | 'completing'>>): void {
    const { result, completing } = this;
    ctx.undo?.push(() => Object.assign(this, { result, completing }));
    Object.assign(this, change);
  }
}

const AsyncSubjectBase: typeof StockAsyncSubject = /* @__PURE__ */ overHub(StockAsyncSubject);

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
  [HUB]: Hub = new ResultHub(this);
  declare pipe: Pipe<Stream<T>, T>;

  override next(value: T): void {
    const hub = this[HUB] as ResultHub;
    if (!this.isStopped && !hub.completing) hub.set({ result: [value] });
  }

  override complete(): void {
    const hub = this[HUB] as ResultHub;
    if (hub.completing) return;
    hub.set({ completing: true });
    throwIfClosed(this);
    const { relaying } = hub;
    try {
      if (!this.isStopped && hub.result.length !== 0) hub.send(Kind.Next, hub.result[0]);
    } finally {
      hub.relaying = relaying;
      super.complete();
    }
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, AsyncSubject, StockAsyncSubject);
  }
}

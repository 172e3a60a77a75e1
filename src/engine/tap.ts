import type { Observer, Subscriber } from 'rxjs';
import type { Cause } from './cause';
import { ctx } from './context';
import { Feed } from './feed';
import { notify, type Kind } from './notification';
import { sinkOf } from './rxjs-internals';
import { fail, type Job } from './turn';

/** One subscription to one of our fan-outs. */
export abstract class Tap extends Feed {
  /** `null` once it has left. */
  subscriber: Observer<unknown> | null;
  /**
   * The events that shared streams made while this tap was pulled ahead. Their other subscribers
   * get them when the turn reaches this tap's own place, which is where RxJS delivers them.
   */
  owed: (Job & { cause: Cause })[] | null = null;

  constructor(subscriber: Subscriber<never>) {
    super(sinkOf(subscriber));
    this.subscriber = subscriber as Observer<never> as Observer<unknown>;
  }

  deliver(kind: Kind, value: unknown): void {
    const { subscriber } = this;
    if (subscriber === null) return;
    const outer = ctx.feed;
    ctx.feed = this;
    this.busy = true;
    try {
      notify(subscriber, kind, value);
    } catch (error) {
      // RxJS reports what a callback throws. What reaches us is what it would throw at the writer.
      this.busy = false;
      ctx.feed = outer;
      fail(error);
    }
    this.busy = false;
    ctx.feed = outer;
    if (this.waiters !== null) this.wakeWaiters();
  }

  protected payOwed(): void {
    const owed = this.owed!;
    // An event of a later write stays owed: its turn comes with that write.
    const later = owed.findIndex((job) => job.cause.order > ctx.cause.order);
    this.owed = later < 0 ? null : owed.splice(later);
    for (const job of owed) job.perform();
  }
}

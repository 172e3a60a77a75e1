import type { Observer, Subscriber } from 'rxjs';
import type { Cause } from './cause';
import { ctx } from './context';
import { reportUnhandled } from './errors';
import { Feed, type Demand, type Host } from './feed';
import { Kind, notify } from './notification';
import { consumerOf, sinkOf } from './rxjs-internals';
import { fail, type Job } from './turn';

/** One subscription to one of our fan-outs. */
export abstract class Tap implements Host {
  readonly feed: Feed;
  /**
   * The events that shared streams made while this tap was pulled ahead. Their other subscribers
   * get them when the turn reaches this tap's own place, which is where RxJS delivers them.
   */
  owed: (Job & { cause: Cause })[] | null = null;

  private paid = 0;

  /** Spares each value the way through `subscriber`, if that is the end of its pipeline. */
  private consumer: Partial<Observer<unknown>> | null;

  /** @param subscriber Becomes `null` when it leaves. */
  constructor(public subscriber: Subscriber<never> | null) {
    this.feed = new Feed(this, sinkOf(subscriber!));
    this.consumer = consumerOf(subscriber!);
  }

  abstract settle(demand: Demand): void;

  deliver(kind: Kind, value: unknown): void {
    const { subscriber, consumer, feed } = this;
    if (subscriber === null) return;
    const outer = ctx.feed;
    ctx.feed = feed;
    feed.busy = true;
    try {
      if (kind !== Kind.Next) notify(subscriber, kind, value);
      else if (consumer === null) subscriber.next(value as never);
      else consumer.next?.(value);
    } catch (error) {
      // These come first because after a stack overflow, even `fail` may throw.
      feed.busy = false;
      ctx.feed = outer;
      // RxJS reports what a callback throws. Anything else, it would throw at the writer.
      (consumer !== null && kind === Kind.Next ? reportUnhandled : fail)(error);
    }
    feed.busy = false;
    ctx.feed = outer;
    if (feed.waiters !== null) feed.wakeWaiters();
  }

  protected payOwed(): void {
    const owed = this.owed!;
    // An event of a later write stays owed: its turn comes with that write.
    while (this.owed === owed && owed[this.paid].cause.order <= ctx.cause.order) {
      const job = owed[this.paid++];
      if (this.paid === owed.length) {
        this.owed = null;
        this.paid = 0;
      }
      job.perform();
    }
  }

  unsubscribe(): void {
    this.subscriber = this.consumer = this.owed = null;
    this.feed.unsubscribe();
  }
}

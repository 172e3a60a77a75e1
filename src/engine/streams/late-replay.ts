import type { Subscriber } from 'rxjs';
import { ctx } from '../core/context';
import { IDLE, type Feed } from '../core/feed';
import type { Cone } from '../core/habits';
import { queueJob } from '../core/turn';
import { Mode, type Demand } from './demand';
import { Sealed } from './sealed';
import { StreamFeed } from './stream-feed';
import { ANY_GAP, withGaps } from './versions';
import { PRESENT, withView } from './view';

/**
 * Stands in for a subscription of a switch's inner, whose replay would be out of step for now:
 *
 *     n ─ tap(writes m) ─ shareReplay      the value is still in the `tap`
 *     m ─ switchMap(() => the share)       so the inner starts when the `tap` has returned
 */
export class LateReplay extends StreamFeed {
  private readonly cause = ctx.cause;

  /**
   * @param attempt Makes the subscription, or returns the feed for which that has to wait: this one,
   * if its switch is about to end it.
   */
  constructor(
    subscriber: Subscriber<never>,
    private readonly attempt: () => Feed | null,
    blocker: Feed,
  ) {
    super(subscriber);
    this.sink?.grow(true);
    subscriber.add(new Sealed(this));
    ctx.marking = this.cause;
    this.mark();
    blocker.afterwards(this);
  }

  private retry(): Feed | null {
    const { subscriber } = this;
    if (subscriber === null) return null;
    const { route, cause } = ctx;
    this.busyAt = ctx.level;
    ctx.route = this;
    ctx.cause = this.cause;
    try {
      const blocker = withView(PRESENT, this.attempt);
      if (blocker === null) this.unsubscribe();
      return blocker;
    } finally {
      this.busyAt = IDLE;
      ctx.route = route;
      ctx.cause = cause;
    }
  }

  perform(): void {
    if (this.busyAt !== IDLE) return queueJob(this);
    this.retry()?.afterwards(this);
    if (this.subscriber === null) this.wake();
  }

  pull(demand: Demand): void {
    if (this.subscriber === null || !demand.admits(withGaps(this.cause, ANY_GAP))) return;
    // No pull that the attempt makes may start another.
    if (demand.mode === Mode.Look || this.busyAt !== IDLE) return demand.block(this);
    const blocker = this.retry();
    if (blocker !== null && blocker !== this) demand.block(blocker);
  }

  override isTravelling(): boolean {
    return false;
  }

  isPending(): boolean {
    return this.subscriber !== null;
  }

  collect(_cone: Cone): void {}

  override unsubscribe(): void {
    super.unsubscribe();
    if (this.waiters !== null) queueJob(this);
  }
}

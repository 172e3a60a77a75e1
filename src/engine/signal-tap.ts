import { FIRST_WRITE, newCause, replaced, type Cause } from './cause';
import { ctx } from './context';
import { type Demand } from './feed';
import { Flag, retire, type Link } from './graph';
import { Kind } from './notification';
import { schedule, type StreamJob } from './staging';
import { Tap } from './tap';
import { emit, type Watching } from './watcher';

/** A subscription to a signal: a leaf of the signal graph, and a feed of the stream graph. */
export class SignalTap extends Tap implements Watching, StreamJob {
  flags = 0;
  deps: Link | null = null;
  lastDep: Link | null = null;
  runId = ++ctx.runs;
  deliveredIn = -1;
  private cause: Cause = FIRST_WRITE;
  private published = false;

  catchUp(): void {
    this.emit(false);
  }

  notify(): void {
    this.cause = ctx.marking ??= newCause();
    this.published = false;
    schedule(this);
  }

  publish(): void {
    this.published = true;
    if (this.feed.sink === null && this.feed.habits === null) return;
    ctx.marking = this.cause;
    this.feed.mark();
  }

  anticipate(): void {
    this.cause = replaced(this.cause);
  }

  perform(): void {
    this.update(this.cause, null);
  }

  settle(demand: Demand): void {
    // With a newer value to come, it is to be waited for even by the join that it is feeding.
    if (this.feed.busy) return this.feed.block((this.flags & Flag.Stale) !== 0);
    // A held stream that is asked in the course of one event must not run ahead to the next.
    if (demand.admits(this.cause)) this.update(ctx.cause.steps ? ctx.cause : this.cause, this);
    if (!(this.flags & Flag.Stale)) this.feed.unmark();
  }

  override unsubscribe(): void {
    super.unsubscribe();
    retire(this);
  }

  /** @param lead This tap if it is being pulled ahead, `null` if the turn has reached it. */
  private update(cause: Cause, lead: Tap | null): void {
    const { cause: outerCause, lead: outerLead } = ctx;
    ctx.cause = cause;
    ctx.lead = lead;
    try {
      if (this.isReady()) this.feed.obeyGuards();
      if (this.isReady()) this.emit(lead === null);
      if (lead === null && this.owed !== null) this.payOwed();
    } finally {
      ctx.cause = outerCause;
      ctx.lead = outerLead;
    }
  }

  /** Refreshing its source may pull streams, and a join among those has to wait for this value. */
  private emit(counts: boolean): void {
    const { feed } = this;
    feed.busy = true;
    try {
      emit(this, counts);
      const link = this.deps;
      // A held stream that has ended has had its last value delivered now.
      if (link && link.dep.flags & Flag.Disposed && link.version === link.dep.version) {
        this.deliver(Kind.Complete, null);
      }
    } finally {
      feed.busy = false;
    }
    if (feed.waiters !== null) feed.wakeWaiters();
  }

  /** A running source is one whose own read has led here. Its value has to wait for the job. */
  private isReady(): boolean {
    const stale = (this.flags & Flag.Stale) !== 0;
    return stale && this.published && !this.feed.busy && !(this.deps!.dep.flags & Flag.Running);
  }
}

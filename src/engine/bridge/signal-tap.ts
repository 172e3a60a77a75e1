import { Id, NO_CAUSE, Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { IDLE, type Feed } from '../core/feed';
import type { Cone } from '../core/habits';
import { Flag, type FedSource, type Source } from '../core/nodes';
import { Kind } from '../core/notification';
import { admitFeedback, queueJob } from '../core/turn';
import type { Watcher, WatcherTap } from '../signals/watcher';
import { Demand, Mode } from '../streams/demand';
import { Delivery, obey, type Verdict } from '../streams/guard';
import { causeOfReplay, clearReplay, viewForNewcomer } from '../streams/newcomer';
import { StreamFeed } from '../streams/stream-feed';
import { reopenHalfRead } from '../streams/tap';
import { ANY_GAP, causeLike } from '../streams/versions';
import { marked, readAs, type FedInlet } from './reads';
import { sourcesOf, takenInBy, taps } from './signal-versions';

/** The stream side of a subscription to a signal: joins can pull it, and guards go before it. */
export class SignalTap extends StreamFeed implements WatcherTap {
  /** Counts the times that it has been pulled. */
  private pulls = 0;
  private isReading = false;

  constructor(readonly watcher: Watcher) {
    super(watcher.subscriber!);
    taps.count++;
    this.sink?.grow(true);
    // What a derivation reads can change at any time.
    this.expose();
  }

  replay(): void {
    const { sink, watcher } = this;
    const view = viewForNewcomer(this.end);
    let blocker = sink?.defers ? this.blockerAbove(view, ctx.cause) : null;
    const source = blocker === null ? this.read(view, ctx.cause) : null;
    if (source !== null) {
      const { flags, current } = source;
      const replayed = takenInBy(watcher, false);
      blocker = this.sink && clearReplay(this.sink, replayed);
      // What has gone first may have pulled a later value from it already.
      if (blocker === null && this.deliveries === 0) {
        this.emit(flags, current, asSignal(causeOfReplay(replayed), null));
      }
    }
    if (blocker !== null) this.unread(ctx.cause);
    blocker?.afterwards(this);
    this.wake();
  }

  perform(): void {
    // A replay that has been put off must still come before `subscribe` returns, even in a batch.
    const isOwed = this.deliveries === 0 && this.sink?.defers === false && ctx.connects !== 0;
    if (isOwed) this.serve();
    else this.watcher.perform();
  }

  /** Its place in the turn has come. */
  serve(): void {
    this.served = this.pulls;
    this.wake();
    const verdict = this.update(null, ctx.cause);
    if (typeof verdict === 'object') verdict.afterwards(this);
    this.wake();
  }

  pull(demand: Demand): void {
    if (this.blocks(demand)) return;
    reopenHalfRead();
    const { watcher } = this;
    // A read of its source has led here, so the value has to wait for its job.
    if (this.isReading || (watcher.deps?.dep.flags ?? 0) & Flag.Running) {
      if (ctx.stuck === 0) return;
      demand.block(this);
      return queueJob(this);
    }
    // What it holds is unknown until it has been read, but a probe is for a later write.
    const isWanted = watcher.isPending() && (demand.prober !== null || demand.admits(this.news()));
    if (isWanted) this.readAhead(demand);
    if (!watcher.isPending() && !this.isTravelling()) this.marked = false;
  }

  private readAhead(demand: Demand): void {
    const isOwn = demand.mode === Mode.Peek && this.busyAt === ctx.level;
    if (demand.mode === Mode.Look || isOwn || this.mustWait(Kind.Next, this.news())) {
      return demand.block(this);
    }
    const { place } = ctx;
    ctx.place = { feed: this, index: ++this.pulls };
    try {
      const verdict = this.update(ctx.view ?? demand.cause, demand.cause);
      if (typeof verdict === 'object') demand.block(verdict);
    } finally {
      ctx.place = place;
      queueJob(this);
    }
  }

  /** The cause of the next value, as far as that is known before it is read. */
  private news(): Cause {
    return asSignal(this.watcher.cause, NO_CAUSE);
  }

  private update(view: Cause | null, asker: Cause): Verdict {
    const { watcher } = this;
    if (!watcher.isPending()) return true;
    const guard = this.sink?.guard;
    const verdict = guard ? obey(guard, this.news(), Delivery.Event) : true;
    if (verdict !== true || !watcher.isPending()) return verdict;
    const blocker = this.blockerAbove(view, asker);
    if (blocker !== null) return blocker;
    const { cause } = watcher;
    const source = this.read(view, asker);
    if (source !== null) return this.emitChange(source, asSignal(cause, takenInBy(watcher, true)));
    if (watcher.hasEnded()) this.deliver(Kind.Complete, null, this.news());
    return true;
  }

  /** The value may hold later writes than the one that its guard has been told of. */
  private emitChange({ flags, current }: Source, cause: Cause): Verdict {
    const { deliveries } = this;
    const guard = ctx.latest === 0 ? null : this.sink?.guard;
    const verdict = guard ? obey(guard, cause, Delivery.Event) : true;
    // What has gone first may have pulled a later value from it already.
    if (this.deliveries !== deliveries) return true;
    if (verdict === true) this.emit(flags, current, cause);
    else this.unread(this.watcher.cause);
    return verdict;
  }

  /** It gets its present value as it would get a change. */
  private unread(cause: Cause): void {
    const { watcher } = this;
    if (watcher.deps === null) return;
    watcher.deps.version = 0;
    watcher.flags |= Flag.Stale;
    ctx.marking = cause;
    watcher.notify();
  }

  /** A held stream whose value is still between operators would be read stale. */
  private blockerAbove(view: Cause | null, asker: Cause): Feed | null {
    if (ctx.stuck === 0 && !ctx.hasQueued) return null;
    let blocker: Feed | null = null;
    const sources = sourcesOf(this.watcher) as FedSource[];
    // What a derivation reads is unknown until it has run.
    const isKnown = sources.every(({ version }) => version !== 0);
    this.isReading = true;
    try {
      readAs(view, asker, () => {
        for (const inlet of isKnown ? sources.map(({ inlet }) => inlet) : marked) {
          const demand = new Demand(Mode.Take, ctx.cause);
          if (marked.has(inlet as FedInlet)) (inlet as FedInlet).pull(demand);
          // One that leads back here is downstream.
          if (demand.blocker !== this) blocker ??= demand.blocker;
        }
      });
    } finally {
      this.isReading = false;
    }
    return blocker;
  }

  /** Its signal, if the value is new to this tap. */
  private read(view: Cause | null, asker: Cause): Source | null {
    this.isReading = true;
    try {
      const { watcher } = this;
      let source: Source | null = null;
      let writes: number;
      // If the read runs an operator that writes, its result may be outdated already.
      do {
        ({ writes } = ctx);
        source = readAs(view, asker, () => watcher.pollSource()) ?? source;
      } while (ctx.writes !== writes && watcher.isPending() && admitFeedback(watcher.deps!.dep));
      return source;
    } finally {
      this.isReading = false;
    }
  }

  private emit(flags: number, value: unknown, cause: Cause): void {
    this.deliver(flags & Flag.Failed ? Kind.Error : Kind.Next, value, cause);
    if (this.watcher.hasEnded()) this.deliver(Kind.Complete, null, cause);
  }

  isPending(): boolean {
    return this.watcher.isPending() || this.isTravelling();
  }

  collect(cone: Cone): void {
    cone.sources.push(Id.States);
    this.watcher.collect(cone);
  }

  override unsubscribe(): void {
    if (this.subscriber !== null) taps.count--;
    super.unsubscribe();
    if (this.waiters !== null || this.busyAt !== IDLE) queueJob(this);
  }
}

/** A signal may have skipped any number of values. @param takenIn What it holds, if not `cause`. */
function asSignal(cause: Cause, takenIn: Cause | null): Cause {
  const signal = causeLike(cause, [takenIn ?? cause]);
  signal.traits = (cause.traits & Trait.Batched) | Trait.Strict | Trait.Signal;
  signal.gaps = ANY_GAP;
  return signal;
}

import type { Subscriber } from 'rxjs';
import { FIRST_WRITE, newCause, type Cause } from './cause';
import { ctx } from './context';
import type { Demand } from './feed';
import { Flag, retire, track, type Leaf, type Link, type Source } from './graph';
import { refresh } from './refresh';
import { Kind, Tap } from './tap';
import { admitFeedback, schedule, withinTurn, type Job } from './turn';

/** A subscription to a signal: a leaf of the signal graph, and a feed of the stream graph. */
export class Watcher extends Tap implements Leaf, Job {
  flags = 0;
  deps: Link | null = null;
  lastDep: Link | null = null;
  runId = ++ctx.runs;
  private cause: Cause = FIRST_WRITE;
  private published = false;
  private performedIn = -1;

  /** Subscribes, and replays the settled value. */
  static watch(source: Source, subscriber: Subscriber<never>): void {
    if (subscriber.closed) return;
    const watcher = new Watcher(subscriber);
    track(source, watcher);
    subscriber.add(watcher);
    withinTurn(() => watcher.emit());
  }

  notify(): void {
    this.cause = ctx.marking ??= newCause();
    this.published = false;
    schedule(this);
  }

  publish(): void {
    this.published = true;
    if (this.sink !== null || this.writes !== null) this.mark();
  }

  perform(): void {
    const { cause, lead } = ctx;
    ctx.cause = this.cause;
    ctx.lead = null;
    if (this.isReady()) {
      const admitted = this.performedIn !== ctx.turn || admitFeedback(this.deps!.dep);
      this.performedIn = ctx.turn;
      this.update(admitted);
    }
    if (this.owed !== null) this.payOwed();
    ctx.cause = cause;
    ctx.lead = lead;
  }

  settle(demand: Demand): void {
    if (this.busy) return this.block();
    if (this.isReady() && demand.admits(this.cause)) {
      const { cause, lead } = ctx;
      // A held stream that is asked in the course of one event must not run ahead to the next.
      if (cause.steps === null) ctx.cause = this.cause;
      ctx.lead = this;
      this.update(true);
      ctx.cause = cause;
      ctx.lead = lead;
    }
    if (!(this.flags & Flag.Stale)) this.marked = false;
  }

  unsubscribe(): void {
    this.subscriber = null;
    retire(this);
  }

  /** A running source is one whose own read has led here. Its value has to wait for the job. */
  private isReady(): boolean {
    const stale = (this.flags & Flag.Stale) !== 0;
    return stale && this.published && !this.busy && !(this.deps!.dep.flags & Flag.Running);
  }

  private update(deliver: boolean): void {
    this.obeyGuards();
    if (!(this.flags & Flag.Stale)) return;
    const { dep } = this.deps!;
    if (!deliver && dep.flags & Flag.Unsure) refresh(dep);
    this.flags &= ~Flag.Stale;
    if (deliver) this.emit();
  }

  private emit(): void {
    const link = this.deps!;
    const { dep } = link;
    if (dep.flags & Flag.Unsure) refresh(dep);
    if (link.version !== dep.version) {
      link.version = dep.version;
      this.deliver(dep.flags & Flag.Failed ? Kind.Error : Kind.Next, dep.current);
    }
    if (dep.flags & Flag.Disposed && link.version === dep.version)
      this.deliver(Kind.Complete, null);
  }
}

/** Subscriptions to signals. */
import type { Subscriber } from 'rxjs';
import { FIRST_WRITE, Trait, type Cause } from '../core/cause';
import { ctx, newCause } from '../core/context';
import { Feed, IDLE } from '../core/feed';
import { awaitedAmong, Cone, hasHabits } from '../core/habits';
import {
  Flag,
  type Derivation,
  type FedSource,
  type Leaf,
  type Link,
  type Source,
} from '../core/nodes';
import { Kind } from '../core/notification';
import { admitFeedback, queueJob, stage, withinTurn } from '../core/turn';
import { retire, track } from './graph';
import { refresh } from './refresh';

/** What delivers for a watcher whose values lead on to a join, a share or a held stream. */
export interface WatcherTap extends Feed {
  mark(): void;
  /** Delivers the value, if it is new. */
  serve(): void;
  replay(): void;
}

/** A leaf with one source, whose changes it hands to a subscriber. */
export class Watcher extends Feed implements Leaf {
  flags = 0;
  deps: Link | null = null;
  lastDep: Link | null = null;
  runId = ++ctx.runs;
  /** The first write of which it has news. */
  cause: Cause = FIRST_WRITE;
  readonly tap: WatcherTap | null;
  private deliveredIn = -1;

  constructor(subscriber: Subscriber<never>) {
    super(subscriber);
    this.tap = (ctx.bridge?.tap(this as never) ?? null) as WatcherTap | null;
  }

  /** Subscribes, and replays the settled value. */
  watch(source: Source): void {
    track(source, this);
    this.subscriber!.add(this);
    withinTurn(() => (this.tap === null ? this.replay() : this.tap.replay()));
  }

  private replay(): void {
    const poll = (): Source | null => this.poll();
    this.emit(ctx.bridge === null ? poll() : ctx.bridge.readSettled(poll), ctx.cause);
  }

  notify(): void {
    this.cause = ctx.marking ??= newCause(Trait.Strict);
    this.tap?.mark();
    if (ctx.batch !== 0 && this.cause.tie === ctx.batch) stage(this);
    else queueJob(this);
  }

  perform(): void {
    const feed = this.tap ?? this;
    if (feed.busyAt !== IDLE) return queueJob(this);
    if (this.isPending()) {
      if (this.yieldsToRepeats()) return queueJob(this);
      const writer = this.awaitedWriter(feed);
      if (writer !== null) return writer.afterwards(this);
      if (this.deliveredIn === ctx.turn && !admitFeedback(this.deps!.dep)) this.poll();
      this.deliveredIn = ctx.turn;
      ctx.position = Math.max(ctx.position, this.cause.order);
    }
    if (this.tap === null) this.emit(this.poll(), this.cause);
    else this.tap.serve();
  }

  /** A batch's later events may change its value again, or need an earlier one for a join. */
  private yieldsToRepeats(): boolean {
    return ctx.repeats !== 0 && (this.tap !== null || (this.cause.traits & Trait.Batched) !== 0);
  }

  /** A derivation would be half-done if a subscriber is yet to write to one of its sources. */
  private awaitedWriter(feed: Feed): Feed | null {
    if (!hasHabits() || !(this.deps!.dep.flags & Flag.Derived)) return null;
    return awaitedAmong(new Cone().add(this).fill().habits, feed);
  }

  isPending(): boolean {
    return (this.flags & Flag.Stale) !== 0;
  }

  collect(cone: Cone): void {
    for (const source of this.sources((node) => cone.meet(node))) {
      const { inlet } = source as FedSource;
      if (!inlet) continue;
      cone.addWriters(inlet);
      inlet.collect?.(cone);
    }
  }

  /** All that its value is derived from. `isNew` must be true only once for each. */
  sources(isNew: (source: Source) => boolean): Source[] {
    const found: Source[] = [];
    for (let reader: Partial<Derivation> = this, i = 0; reader; reader = found[i++]) {
      for (let link = reader.deps; link; link = link.nextDep) {
        if (isNew(link.dep)) found.push(link.dep);
      }
    }
    return found;
  }

  /** Brings its source up to date. Returns that source if its value is new to this watcher. */
  poll(): Source | null {
    const link = this.deps;
    if (link === null) return null;
    const { dep } = link;
    this.flags &= ~Flag.Stale;
    if (dep.flags & Flag.Unsure) refresh(dep);
    if (link.version === dep.version) return null;
    link.version = dep.version;
    return dep;
  }

  /** Whether its source is a held stream that has ended, and whose last value it has had. */
  hasEnded(): boolean {
    const link = this.deps;
    return link !== null && link.dep.flags & Flag.Disposed
      ? link.version === link.dep.version
      : false;
  }

  private emit(source: Source | null, cause: Cause): void {
    if (source !== null) {
      this.deliver(source.flags & Flag.Failed ? Kind.Error : Kind.Next, source.current, cause);
    }
    if (this.hasEnded()) this.deliver(Kind.Complete, null, cause);
    this.wake();
  }

  override unsubscribe(): void {
    super.unsubscribe();
    this.tap?.unsubscribe();
    retire(this);
  }
}

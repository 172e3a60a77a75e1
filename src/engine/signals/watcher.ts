/** Subscriptions to signals. */
import type { Subscriber } from 'rxjs';
import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import { Feed, IDLE } from '../core/feed';
import { Cone, hasHabits, leadingTo } from '../core/habits';
import {
  Flag,
  type Derivation,
  type FedSource,
  type Leaf,
  type Link,
  type Source,
} from '../core/nodes';
import { Kind, notify } from '../core/notification';
import { admitFeedback, fail, queueJob, withinTurn } from '../core/turn';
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
  busyAt = IDLE;
  deliveries = 0;
  deps: Link | null = null;
  lastDep: Link | null = null;
  runId = ++ctx.runCount;
  /** The first write of which it has news. */
  cause: Cause = ctx.cause;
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
    withinTurn(() => (this.tap ?? this).replay());
  }

  replay(): void {
    this.emitNews(ctx.bridge?.pollSettled(this as never) ?? this.pollSource(), ctx.cause);
  }

  notify(): void {
    this.cause = ctx.marking ??= ctx.timeline?.now() as Cause;
    this.tap?.mark();
    queueJob(this);
  }

  perform(): void {
    const feed = this.tap ?? this;
    if (feed.busyAt !== IDLE) return queueJob(this);
    if (this.isPending()) {
      // A derivation would be half-done if a subscriber is yet to write to one of its sources.
      if (hasHabits() && this.deps!.dep.flags & Flag.Derived) {
        for (const habit of new Cone().add(this).fill().habits) {
          for (const above of leadingTo(habit, feed)) {
            if (above.isPending()) return above.afterwards(this);
          }
        }
      }
      if (ctx.timeline?.reach(this.cause, feed !== this) === false) return queueJob(this);
      if (this.deliveredIn === ctx.turn && !admitFeedback(this.deps!.dep)) this.pollSource();
      this.deliveredIn = ctx.turn;
    }
    if (this.tap === null) this.emitNews(this.pollSource(), this.cause);
    else this.tap.serve();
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
  pollSource(): Source | null {
    const link = this.deps;
    if (link === null) return null;
    const { dep } = link;
    ctx.bridge?.prefetch(dep);
    this.flags &= ~Flag.Stale;
    if (dep.flags & Flag.Unsure) refresh(dep);
    if (link.version === dep.version) return null;
    link.version = dep.version;
    return dep;
  }

  /** Whether its source is a held stream that has ended, and whose last value it has had. */
  hasEnded(): boolean {
    const link = this.deps;
    return (
      link !== null && (link.dep.flags & Flag.Disposed) !== 0 && link.version === link.dep.version
    );
  }

  deliver(kind: Kind, value: unknown, cause: Cause): void {
    const { route, cause: outer } = ctx;
    const { busyAt, subscriber } = this;
    if (subscriber === null) return;
    ctx.route = this;
    ctx.cause = cause;
    this.busyAt = ctx.level;
    this.deliveries++;
    try {
      notify(subscriber, kind, value as never);
    } catch (error) {
      fail(error);
    }
    ctx.route = route;
    ctx.cause = outer;
    this.busyAt = busyAt;
  }

  private emitNews(source: Source | null, cause: Cause): void {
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

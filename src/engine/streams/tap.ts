import type { Subscriber } from 'rxjs';
import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import { reportUnhandled } from '../core/errors';
import { IDLE, type Feed } from '../core/feed';
import type { Cone } from '../core/habits';
import { Kind } from '../core/notification';
import { Mode, type Demand } from './demand';
import { Delivery, isThreatened, obey, type Verdict } from './guard';
import { nextTapNumber, unsettle } from './horizon';
import type { Hub } from './hub';
import type { HubEvent } from './hub-event';
import { Sort } from './lean-subscriber';
import { beforeWriteReturns } from './nested';
import { nextOfLast } from './rxjs-internals';
import { isDeliverWrapped, StreamFeed } from './stream-feed';

/** Signals whose last read left events of their stream for later. The bridge fills it. */
export const halfRead = new Set<{ reopen(): void }>();

export function reopenHalfRead(): void {
  for (const inlet of halfRead) inlet.reopen();
}

/** A subscription to a hub. It reads the hub's events in order, at its place or when pulled. */
export class Tap extends StreamFeed {
  readonly number = nextTapNumber();
  previous: Tap | null = null;
  next: Tap | null = null;
  /** The number of the last event that it has read, or that came before it. */
  seen = 0;
  /** The push has passed it by, and the hub keeps its events until it has caught up. */
  private straggles = false;
  private hasLeft = false;
  private isLate = false;
  /** The last event with which a push has passed it by. That push may still be under way. */
  private missed = 0;
  /** What is left of its replay, last value first, and the cause of that. */
  private replay: { values: unknown[]; cause: Cause } | null = null;
  /** Of the events that were written before it came, it gets only these: see early.ts. */
  only: { upTo: number; indexes: Set<number> } | null = null;

  constructor(
    readonly hub: Hub,
    subscriber: Subscriber<never>,
  ) {
    super(subscriber);
  }

  /**
   * A push has come to it. Mostly a tap is idle and lacks just this event, and nothing happens to it
   * meanwhile. This is `serve` for a row of such taps, with what they have in common done once.
   *
   * @param limit The horizon of the pushes further out.
   * @returns The tap at which the row ends, which has yet to be served.
   */
  static sweep(tap: Tap, { index, kind, value, cause }: HubEvent, limit: number): Tap | null {
    const { route, cause: outer } = ctx;
    if (outer !== cause) ctx.cause = cause;
    try {
      for (;;) {
        const { next, subscriber, sink, hub } = tap;
        ctx.horizon = next !== null && next.number < limit ? next.number : limit;
        if (tap.served !== index - 1 || tap.busyAt !== IDLE || subscriber === null) return tap;
        if (tap.waiters !== null || tap.straggles || tap.replay !== null || tap.only !== null)
          return tap;
        // Otherwise it has been pulled.
        if (tap.seen < index) {
          if (tap.seen !== tap.served || halfRead.size !== 0 || isDeliverWrapped()) return tap;
          if (sink !== null && sink.guard !== null && isThreatened(sink.guard, cause)) return tap;
          tap.seen = index;
          tap.begin(cause);
          if (kind !== Kind.Next) tap.hand(kind, value);
          else if (tap.sort === Sort.Consumer) nextOfLast(subscriber, value);
          else if (tap.sort === Sort.Lean) subscriber.next(value as never);
          else subscriber.next(value as never);
          tap.busyAt = IDLE;
          if (hub.written !== index || hub.pushed === index || halfRead.size !== 0) return tap;
          if (tap.waiters !== null || tap.straggles || tap.subscriber === null) return tap;
        }
        tap.served = index;
        if (tap.next === null) return null;
        tap = tap.next;
      }
    } catch (error) {
      return tap.abort(error);
    } finally {
      ctx.route = route;
      if (ctx.cause !== outer) ctx.cause = outer;
    }
  }

  private abort(error: unknown): this {
    try {
      this.threw(error);
    } finally {
      this.busyAt = IDLE;
    }
    return this;
  }

  /** The push of event number `index` has come to its place. */
  serve(index: number, goesOn = true): void {
    const { hub } = this;
    for (;;) {
      if (this.straggles && this.missed > index) index = this.missed;
      // If it has been pulled ahead, this is the place of what that led to.
      if (this.served < this.seen) this.served = Math.min(this.seen, Math.max(index, hub.pushed));
      const { seen } = this;
      if (this.waiters !== null) this.wake();
      // Whoever it has woken may have pulled it further.
      if (this.seen !== seen) continue;
      if (this.subscriber === null) return this.leave();
      if (this.seen >= index && (this.seen >= hub.pushed || !goesOn)) break;
      const verdict = this.read(Delivery.Event);
      // Its guard may have ended it, and then the hub has nothing to keep for it.
      if (verdict === true || this.subscriber === null) continue;
      if (verdict === false) beforeWriteReturns(this);
      return this.straggle(verdict || this, index);
    }
    if (this.straggles && this.seen >= hub.pushed) this.rejoin();
  }

  perform(): void {
    this.serve(this.hub.pushed);
  }

  private straggle(blocker: Feed, index: number): void {
    unsettle();
    this.missed = Math.max(this.missed, index);
    if (!this.straggles) this.hub.stragglers++;
    this.straggles = true;
    // Whoever began its own delivery goes on with it afterwards.
    if (blocker === this) ctx.waits++;
    else blocker.afterwards(this);
  }

  /** It has joined as of an earlier event than the other taps have had. */
  catchUpLater(): void {
    this.straggles = true;
    this.hub.stragglers++;
    beforeWriteReturns(this);
  }

  private rejoin(): void {
    this.straggles = false;
    this.hub.stragglers--;
    this.hub.finish();
  }

  /** Delivers its next event, unless that has to wait. */
  private read(delivery: Delivery): Verdict {
    const { index, kind, value, cause } = this.hub.eventAt(this.seen + 1);
    if (this.only !== null && this.skips(index, kind)) return true;
    if (this.busyAt !== IDLE && this.mustWait(kind, cause)) return this;
    if (this.replay !== null) return this.continueReplay();
    if (halfRead.size !== 0) reopenHalfRead();
    const guard = this.sink?.guard;
    const verdict = !guard || obey(guard, cause, delivery);
    // A guard may have pulled this very event.
    if (verdict !== true || this.seen >= index) return verdict;
    this.seen = index;
    this.deliver(kind, value, cause);
    if (halfRead.size !== 0) reopenHalfRead();
    return true;
  }

  private skips(index: number, kind: Kind): boolean {
    const { upTo, indexes } = this.only!;
    if (index > upTo) this.only = null;
    if (index > upTo || kind !== Kind.Next || indexes.has(index)) return false;
    this.seen = index;
    return true;
  }

  /** Delivers `values`. If its subscriber writes meanwhile, they all come before the new one. */
  greet(values: unknown[], cause: Cause): void {
    if (values.length === 1) return this.deliver(Kind.Next, values[0], cause);
    this.replay = { values: values.reverse(), cause };
    this.continueReplay();
  }

  /** Delivers the end of a hub that has ended before it came. */
  greetWithEnd(cause: Cause): void {
    const { kind, value } = this.hub.ending!;
    this.isLate = true;
    this.deliver(kind, value, cause);
  }

  /** As in RxJS, a teardown's error gets back through neither `subscribe` nor a share. */
  override threw(error: unknown): void {
    if (this.isLate) this.subscriber?.error(error);
    else if (this.hub.intake !== null) reportUnhandled(error);
    else super.threw(error);
  }

  /** Whether it has been served all that there is, and nobody waits for it. */
  isUpToDate(): boolean {
    const { hub, seen } = this;
    const isIdle = this.waiters === null && this.subscriber !== null && hub.stragglers === 0;
    return isIdle && seen === hub.written && this.served === seen;
  }

  private continueReplay(): true {
    const { values, cause } = this.replay!;
    while (values.length !== 0 && this.subscriber?.closed === false) {
      this.deliver(Kind.Next, values.pop(), cause);
    }
    this.replay = null;
    return true;
  }

  pull(demand: Demand): void {
    const { hub } = this;
    hub.upstream?.pull(demand);
    if (this.blocks(demand)) return;
    while (this.subscriber !== null && this.has(demand)) {
      const isOwn = demand.mode === Mode.Peek && this.isAbove();
      const verdict = demand.mode === Mode.Look || isOwn ? this : this.readAhead(demand);
      if (verdict === true) continue;
      if (verdict !== false) demand.block(verdict);
      else demand.refused ??= demand.cause;
      return;
    }
    if (!hub.isMarked()) this.settle();
  }

  override settle(): boolean {
    const { hub } = this;
    if (this.seen !== hub.written || this.hasValueOut()) return false;
    if (hub.isMarked() && !hub.upstream!.settle()) return false;
    this.marked = false;
    return (hub.hasUnmarked = true);
  }

  private has(demand: Demand): boolean {
    for (let index = this.seen + 1; index <= this.hub.written; index++) {
      const { cause } = this.hub.eventAt(index);
      if (demand.admits(cause)) return this.reaches(index, demand);
      if (!demand.looksPast(cause)) break;
    }
    return false;
  }

  private reaches(index: number, demand: Demand): boolean {
    const { prober, mode } = demand;
    const { hub } = this;
    const isProbe = prober !== null && ctx.reading === null;
    if (!isProbe && !hub.mayRelease(index) && !this.isDue(index, demand)) return false;
    // What a probe brings straight to its own input waits there, so nobody else has seen it.
    if (mode !== Mode.Look && prober !== this.sink) this.release(isProbe ? this.seen + 1 : index);
    return true;
  }

  /**
   * A `withLatestFrom` may have brought an event's version to a join without releasing the event, and
   * a probe a later write of its batch.
   */
  private isDue(index: number, { lack, mode, cause: asker }: Demand): boolean {
    const { cause } = this.hub.eventAt(index);
    const isOvertaken = mode === Mode.Take && cause.tie === asker.tie && cause.order < asker.order;
    return ctx.reading === null && (isOvertaken || lack?.isDue(cause) === true);
  }

  override isReleased(index: number, { prober, mode }: Demand): boolean {
    const isProbe = prober !== null && ctx.reading === null;
    if (!isProbe && !this.hub.mayRelease(index)) return false;
    if (mode !== Mode.Look) this.release(index);
    return true;
  }

  private release(index: number): void {
    if (index > this.hub.released && !this.sink?.receiver.isPrivate?.()) this.hub.release(index);
  }

  private readAhead(demand: Demand): Verdict {
    const { hub } = this;
    const { place } = ctx;
    const isTakenIn =
      demand.mode === Mode.TakeIn && hub.eventAt(hub.written).cause.tie < demand.cause.tie;
    ctx.place = { feed: this, index: this.seen + 1 };
    try {
      return this.read(isTakenIn ? Delivery.TakenIn : Delivery.Event);
    } finally {
      ctx.place = place;
      // The push has been here already, so it would not be served again.
      if (this.straggles || this.served >= this.seen) beforeWriteReturns(this);
    }
  }

  isPending(): boolean {
    if (this.isTravelling()) return true;
    const { hub, seen } = this;
    return seen < hub.written && (seen < hub.released || !hub.eventAt(seen + 1).isRepeat);
  }

  collect(cone: Cone): void {
    cone.sources.push(this.hub.id);
    cone.addWriters(this.hub);
    this.hub.intake?.collect(cone);
  }

  override unsubscribe(): void {
    if (this.subscriber === null) return;
    super.unsubscribe();
    this.replay = null;
    this.hub.subscribers--;
    // Others may be waiting for its place, so it keeps that until the push has been there.
    if (this.served >= this.hub.written && this.busyAt === IDLE) this.leave();
  }

  private leave(): void {
    if (this.hasLeft || this.busyAt !== IDLE) return;
    this.hasLeft = true;
    this.served = this.hub.written;
    this.wake();
    this.hub.remove(this);
    if (this.straggles) this.rejoin();
  }
}

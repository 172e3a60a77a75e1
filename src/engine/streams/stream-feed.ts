/**
 * The stream graph. A feed hands values through stock operators to an intake, and an intake belongs
 * to a gate or a hub, which has feeds of its own.
 *
 * A new event *marks* the feeds that it may reach. A *pull* goes upstream along marked feeds, has
 * them deliver, and unmarks those that have nothing left. So does `settle`, where nothing is to be
 * delivered. A part of the graph that no join asks stays marked, and later events stop short of it.
 *
 * Invariant: a feed with a value on its way is marked, and so is all that a marked feed leads to.
 */
import type { Subscriber } from 'rxjs';
import { NO_CAUSE, Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { Feed, IDLE } from '../core/feed';
import { resumeWriter } from '../core/habits';
import { Kind, notify } from '../core/notification';
import { fail } from '../core/turn';
import { oweEcho } from './debts';
import type { Demand } from './demand';
import { Intake, presumedSink } from './intake';
import { Sort, sortOf } from './lean-subscriber';
import { beforeWriteReturns } from './nested';
import { outletOf } from './outlet';
import { lastOf, nextOfLast } from './rxjs-internals';

const NONE_OUT: readonly Cause[] = [];

interface Next {
  next(value: never): void;
}

/** A delivery that another of the same feed has come inside. */
interface Aside {
  readonly busyAt: number;
  readonly busyIn: number;
  readonly deliveries: number;
  readonly carried: Cause;
  readonly arrivals: number;
  readonly isEcho: boolean;
  readonly interrupted: Cause | null;
  readonly isOvertaken: boolean;
}

export abstract class StreamFeed extends Feed {
  declare sink: Intake | null;
  protected readonly sort: Sort;
  marked = false;
  busyAt = IDLE;
  /** `ctx.connects` when its delivery began. */
  private busyIn = 0;
  deliveries = 0;
  /** The cause of the delivery that is under way, and the arrivals at its end before it. */
  carried: Cause = NO_CAUSE;
  private arrivals = 0;
  isEcho = false;
  /** The cause of its first value that is still between operators while a later write's comes in. */
  private interrupted: Cause | null = null;
  /** Its subscription is about to end. The writes before this one need not wait any longer. */
  endsAt = 0;
  /** The number of its last event whose place in the turn has come. */
  served = 0;
  private wokenAt = 0;
  /** Its neighbours among the feeds of its sink. */
  nextFeed: StreamFeed | null = null;
  private previousFeed: StreamFeed | null = null;

  /** @param runsCode Whether it runs code of the user's before its subscriber gets a value. */
  constructor(subscriber: Subscriber<never>, runsCode = false) {
    super(subscriber);
    this.sort = sortOf(subscriber);
    const last = lastOf(subscriber);
    const sink = last instanceof Intake ? last : presumedSink();
    this.end = last === sink ? sink : outletOf(last, runsCode || last !== subscriber);
    if (sink === null || sink.closed) return;
    this.sink = sink;
    this.previousFeed = sink.lastFeed;
    if (sink.lastFeed === null) sink.firstFeed = this;
    else sink.lastFeed.nextFeed = this;
    sink.lastFeed = this;
  }

  /** Unmarks itself, and returns true, if it is plain that it has nothing to come. Runs no code. */
  settle(): boolean {
    return false;
  }

  /** Whether its event number `index`, which it has delivered ahead, may be passed on. */
  isReleased(_index: number, _demand: Demand): boolean {
    return true;
  }

  /** Delivers what `demand` admits, and unmarks itself if that leaves nothing to come. */
  abstract pull(demand: Demand): void;

  /** A write by hand may lead here. A join that nothing has exposed need not look for writers. */
  expose(): void {
    this.sink?.receiver.expose?.();
  }

  mark(): void {
    if (this.marked) return;
    this.marked = true;
    this.sink?.mark();
  }

  /**
   * The stack holds this frame for each feed that a value has passed, so it does its work in calls
   * that return. A pipeline then nests as deep as on RxJS. The same goes for its callers.
   */
  deliver(kind: Kind, value: unknown, cause: Cause, to?: Next): void {
    if (this.subscriber === null) return;
    const { route, cause: outer } = ctx;
    const aside = this.busyAt === IDLE ? null : this.putAside(cause);
    this.begin(cause);
    if (outer !== cause) ctx.cause = cause;
    try {
      if (kind !== Kind.Next) this.hand(kind, value);
      else if (to !== undefined && to !== this.subscriber) to.next(value as never);
      else if (this.sort === Sort.Consumer) nextOfLast(this.subscriber, value);
      else if (this.sort === Sort.Lean) this.subscriber.next(value as never);
      else this.subscriber.next(value as never);
    } catch (error) {
      this.threw(error);
    } finally {
      ctx.route = route;
      if (ctx.cause !== outer) ctx.cause = outer;
      if (aside === null) this.busyAt = IDLE;
      else this.takeUp(aside);
    }
  }

  protected begin(cause: Cause): void {
    if (this.end !== null) this.arrivals = this.end.arrivals;
    if (this.carried !== cause) this.carried = cause;
    this.busyAt = ctx.level;
    this.busyIn = ctx.connects;
    this.deliveries++;
    ctx.route = this;
  }

  private putAside(cause: Cause): Aside {
    const { busyAt, busyIn, deliveries, carried, arrivals, isEcho, interrupted } = this;
    const isOvertaken = this.isTravelling();
    this.isEcho = isOvertaken && this.endsAt === 0 && this.isInLine(cause);
    if (busyAt !== ctx.level && this.wasTravelling()) this.interrupted ??= carried;
    return { busyAt, busyIn, deliveries, carried, arrivals, isEcho, interrupted, isOvertaken };
  }

  private takeUp(aside: Aside): void {
    const { end } = this;
    this.busyAt = aside.busyAt;
    this.busyIn = aside.busyIn;
    this.carried = aside.carried;
    // The value that has been overtaken is still on its way.
    this.arrivals = aside.isOvertaken && end !== null ? end.arrivals : aside.arrivals;
    this.isEcho = aside.isEcho;
    this.interrupted = aside.interrupted;
    // Some may have waited for just the delivery that has returned.
    this.wokenAt = 0;
    resumeWriter(this, aside.deliveries);
  }

  hand(kind: Kind, value: unknown): void {
    notify(this.subscriber!, kind, value as never);
  }

  /** RxJS reports what a callback throws. Anything else, it would throw at the writer. */
  threw(error: unknown): void {
    fail(error);
  }

  /** Whether the value that it is about to deliver has to stay behind the one under way. */
  protected isInLine(_cause: Cause): boolean {
    return true;
  }

  /** Whether its delivery has led to the running code, with no write or new pipeline in between. */
  isAbove(): boolean {
    return this.busyAt === ctx.level && this.busyIn >= ctx.apartAt;
  }

  /** Whether the value that it is delivering is still between operators. */
  isTravelling(): boolean {
    return this.busyAt !== IDLE && this.end?.arrivals === this.arrivals;
  }

  /** The same, asked as the next delivery begins. */
  protected wasTravelling(): boolean {
    return this.isTravelling();
  }

  /** Inside a delivery of its own, only what a nested write has brought is worth waking for. */
  override wake(): void {
    if (this.waiters === null || this.busyAt === ctx.level) return;
    const progress = this.deliveries + this.served + (this.end?.arrivals ?? 0);
    if (this.busyAt !== IDLE && progress === this.wokenAt) return;
    // In the course of a pull they would run ahead of their place.
    if (ctx.pulls !== 0 || ctx.place !== null) {
      return ctx.route instanceof Feed ? ctx.route.afterwards(this) : beforeWriteReturns(this);
    }
    const { view } = ctx;
    this.wokenAt = progress;
    ctx.view = null;
    try {
      super.wake();
    } finally {
      ctx.view = view;
    }
  }

  /** Whether a new notification has to wait for the delivery that is under way. */
  mustWait(kind: Kind, cause: Cause): boolean {
    // As in RxJS, an end cuts off the value that is between operators, and a `tap` hears its echo.
    const enters = !(cause.traits & Trait.Strict) && (kind !== Kind.Next || this.end?.tapping);
    if (enters || cause.tie < this.endsAt || !this.isTravelling()) return this.wouldReenter(cause);
    if (!(cause.traits & Trait.Strict)) oweEcho(this, this, this.overtake.bind(this));
    return true;
  }

  private overtake(): void {
    if (this.endsAt !== 0 || !this.isTravelling()) return;
    // The write that ends it wins the tie.
    this.endsAt = ctx.cause.tie > this.carried.tie ? ctx.cause.tie : ctx.writes + 1;
    try {
      this.perform();
    } finally {
      this.endsAt = 0;
    }
  }

  wouldReenter({ traits }: Cause): boolean {
    return this.busyAt !== IDLE && (traits & Trait.Strict) !== 0 && this.end?.calls !== 0;
  }

  /** Returns true if the value that is between its operators is one that `demand` needs. */
  blocks(demand: Demand): boolean {
    if (this.busyAt === IDLE) return false;
    const isNeeded =
      (this.isTravelling() && demand.admits(this.carried)) ||
      this.needsInterrupted(demand) ||
      this.causesOut().some((cause) => demand.needsParked(cause));
    if (isNeeded) demand.block(this);
    return isNeeded;
  }

  /** A write by hand that overtakes it waits for it only to avoid a glitch. */
  private needsInterrupted(demand: Demand): boolean {
    const { interrupted } = this;
    if (interrupted === null) return false;
    return this.isEcho ? demand.needsParked(interrupted) : demand.lack?.isDue(interrupted) === true;
  }

  /** Whether a value of its is between operators, on its way or parked. */
  hasValueOut(): boolean {
    if (this.busyAt === IDLE) return false;
    return this.isTravelling() || this.interrupted !== null || this.causesOut().length !== 0;
  }

  /** The causes of the values that are parked in its operators. */
  protected causesOut(): readonly Cause[] {
    return this.end?.parked ?? NONE_OUT;
  }

  /** It keeps `nextFeed`, for a pull may be standing on it. */
  detach(): void {
    const { sink, previousFeed, nextFeed } = this;
    if (sink === null) return;
    if (previousFeed === null) sink.firstFeed = nextFeed;
    else previousFeed.nextFeed = nextFeed;
    if (nextFeed === null) sink.lastFeed = previousFeed;
    else nextFeed.previousFeed = previousFeed;
    this.sink = this.previousFeed = null;
  }

  override unsubscribe(): void {
    super.unsubscribe();
    this.detach();
    this.marked = false;
  }
}

const feeds = StreamFeed.prototype;
const { deliver } = feeds;

/** Whether a trace wants to hear of each delivery. Then nothing takes a shorter way. */
export function isDeliverWrapped(): boolean {
  return feeds.deliver !== deliver;
}

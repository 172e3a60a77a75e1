/** Where a chain of stock operators hands its values back to the engine. */
import type { Observable, Subscriber } from 'rxjs';
import { Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { dispose, type Usable } from '../core/dispose';
import type { End, Feed, Route } from '../core/feed';
import type { Cone, Target } from '../core/habits';
import { Kind } from '../core/notification';
import { fail } from '../core/turn';
import type { Demand } from './demand';
import type { Gate } from './gate';
import type { Guard } from './guard';
import type { Hub } from './hub';
import { FAR, lastTapNumber, UNKNOWN } from './horizon';
import { LeanSubscriber } from './lean-subscriber';
import { performNested } from './nested';
import { outletOf } from './outlet';
import { enter, isNextWrapped, lastOf } from './rxjs-internals';
import { TAG } from './sealed';
import type { StreamFeed } from './stream-feed';
import { newCause, newSource } from './timeline';
import { withTraits } from './versions';
import { PRESENT } from './view';

/** An intake keeps so many of the subjects that it has read, so that it does not leak them. */
const MAX_READS = 16;

/** What an intake belongs to: an input of a join, a share, a held stream or an `observe`. */
export interface Receiver {
  /** After an error or the completion, it must see to it that the intake is unsubscribed. */
  receive(kind: Kind, value: unknown): void;
  /** The join whose input it is, if it is one. */
  readonly gate?: Gate;
  /** Values go straight to this hub, and not through `receive`. */
  readonly straightTo?: Hub | undefined;
  /** Where its values come out in the end. */
  readonly leadsTo?: End | null;
  /** Called before and after its source is subscribed. */
  connecting?(): void;
  connected?(): void;
  /** A value may be on its way. */
  mark?(): void;
  /** A write by hand may lead here. */
  expose?(): void;
  /** Somebody has written to a stock subject in mid-turn, and that is about to arrive. */
  beforeStockWrite?(): void;
  /** The feeds that take its values further. */
  onward?(): StreamFeed[];
  /** Passes `Intake.grow` on. */
  grow?(isOpen: boolean): void;
  /** Whether no other join can hear of what it takes in. */
  isPrivate?(): boolean;
  /** The intake has been unsubscribed. */
  ended?(): void;
}

/** It has no subclasses: each further shape of subscriber would slow down every stock operator. */
export class Intake extends LeanSubscriber<unknown> implements End, Route, Usable {
  accessor receiver: Receiver;
  accessor guard: Guard | null;
  accessor arrivals = 0;
  accessor calls = 0;
  accessor tapping = 0;
  accessor parked: Cause[] | null = null;
  /** It belongs to the inner of a switch, which can wait for a replay. */
  accessor defers = false;
  /** Some feed that leads here is marked. */
  accessor marked = false;
  /** The highest number of a tap upstream: see horizon.ts. */
  accessor reach = UNKNOWN;
  /** The feeds that lead here, in the order in which they were subscribed. */
  accessor firstFeed: StreamFeed | null = null;
  accessor lastFeed: StreamFeed | null = null;
  /** The subjects whose `value` its operators have read last. */
  accessor reads: Target[] | null = null;
  /** While its end is arriving, what is to be thrown at the caller. */
  accessor faults: unknown[] | null = null;

  constructor(receiver: Receiver, guard: Guard | null) {
    super();
    this.receiver = receiver;
    this.guard = guard;
  }

  get sink(): Intake {
    return this;
  }

  get end(): Intake {
    return this;
  }

  get [Symbol.toStringTag](): string {
    return TAG;
  }

  /**
   * Subscribes to `source`, untracked and unowned. If its values come out where those of the running
   * delivery do, it stays in step with that delivery. Otherwise it is *apart*, and sees the latest.
   *
   * A chain of our operators takes only this frame for each, where RxJS takes five.
   */
  connect(source: Observable<unknown>): void {
    if (!this.isIsolated()) return this.isolate(source);
    const { route } = ctx;
    this.begin();
    try {
      enter(source, this)?.connect(source.source!);
    } finally {
      this.finish(route);
    }
  }

  private isIsolated(): boolean {
    return ctx.reader === null && ctx.owner === null && !ctx.batching && !this.isApart();
  }

  private isApart(): boolean {
    if (!ctx.inTurn || ctx.route === this) return false;
    const end = this.receiver.leadsTo;
    return !end || end !== ctx.route?.end;
  }

  private begin(): void {
    ctx.route = this;
    ctx.connects++;
    this.receiver.connecting?.();
  }

  private finish(route: Route | null): void {
    const { receiver } = this;
    ctx.route = route;
    ctx.connects--;
    if (this.reach === UNKNOWN) this.reach = lastTapNumber();
    if (this.firstFeed !== null) receiver.grow?.(this.reach === FAR);
    receiver.connected?.();
  }

  private isolate(source: Observable<unknown>): void {
    const { route, reader, owner, batching, cause, view, place, pulls, horizon, apartAt } = ctx;
    if (this.isApart()) {
      ctx.apartAt = ctx.connects + 1;
      ctx.cause = withTraits(cause, cause.traits & ~Trait.Merged);
      ctx.view = PRESENT;
      ctx.place = null;
      ctx.pulls = ctx.horizon = 0;
    }
    ctx.route = this;
    ctx.reader = ctx.owner = null;
    ctx.batching = false;
    try {
      this.connect(source);
    } finally {
      ctx.route = route;
      ctx.reader = reader;
      ctx.owner = owner;
      ctx.batching = batching;
      ctx.cause = cause;
      ctx.view = view;
      ctx.place = place;
      ctx.pulls = pulls;
      ctx.horizon = horizon;
      ctx.apartAt = apartAt;
    }
  }

  /** A feed has been added upstream. If that is an open one, or has come late, its reach is open. */
  grow(isOpen: boolean): void {
    if (this.reach === FAR || (this.reach === UNKNOWN && !isOpen)) return;
    this.reach = FAR;
    this.receiver.grow?.(true);
  }

  /** Whether a replay can wait for `blocker`. One that has led here returns before `subscribe`. */
  canWaitFor(blocker: Feed): boolean {
    return this.defers || hasLedHere(blocker);
  }

  mark(): void {
    if (this.marked) return;
    this.marked = true;
    this.receiver.mark?.();
  }

  /** Has the marked feeds deliver what `demand` admits. */
  pull(demand: Demand): void {
    ctx.pulls++;
    try {
      for (let feed = this.firstFeed; feed !== null; feed = feed.nextFeed) {
        if (feed.marked) feed.pull(demand);
      }
    } finally {
      ctx.pulls--;
      // What an open batch writes from now on comes after what has been delivered.
      ctx.batchInstant = 0;
    }
    // Only now: a delivery may have marked a feed that had been passed.
    let feed = this.firstFeed;
    while (feed !== null && !feed.marked) feed = feed.nextFeed;
    this.marked = feed !== null;
  }

  /** Unmarks all upstream, and returns true, if it is plain that nothing is on its way. */
  settle(): boolean {
    for (let feed = this.firstFeed; feed !== null; feed = feed.nextFeed) {
      if (feed.marked && !feed.settle()) return false;
    }
    this.marked = false;
    return true;
  }

  collect(cone: Cone): void {
    for (let feed = this.firstFeed; feed !== null; feed = feed.nextFeed) cone.add(feed);
    // Were they run ahead of a writer, they would read the value before its write.
    if (this.reads === null || !this.marked || this.settle()) return;
    for (const target of this.reads) cone.addWriters(target);
  }

  // `this` may be another library's proxy, which cannot write private state. `sink` is the intake.
  override next(value: unknown): void {
    const receiver = this.isStopped || isNextWrapped() ? null : this.sink.admit();
    if (receiver === null) return super.next(value);
    if (receiver.straightTo !== undefined)
      receiver.straightTo.fromUpstream().send(Kind.Next, value);
    else receiver.receive(Kind.Next, value);
  }

  /** RxJS's own and `_complete` in one frame, so that a chain of joins ends as deep as on RxJS. */
  override complete(): void {
    if (this.isStopped || isNextWrapped()) return super.complete();
    this.isStopped = true;
    this.sink.arrive([]).receive(Kind.Complete, undefined);
    this.sink.rethrow();
  }

  protected override _next(value: unknown): void {
    this.sink.arrive().receive(Kind.Next, value);
  }

  protected override _error(error: unknown): void {
    this.sink.arrive([]).receive(Kind.Error, error);
    this.sink.rethrow();
  }

  protected override _complete(): void {
    this.sink.arrive([]).receive(Kind.Complete, undefined);
    this.sink.rethrow();
  }

  private arrive(faults = this.faults): Receiver {
    this.faults = faults;
    return this.admit() ?? { receive: this.arriveByHand.bind(this) };
  }

  private rethrow(): void {
    const faults = this.faults!;
    this.faults = null;
    if (faults.length !== 0) throw faults[0];
  }

  /** As in RxJS, a teardown's error goes to whoever has ended it; or to the writer, if the end has waited. */
  throwBack(error: unknown): void {
    if (this.faults === null) fail(error);
    else this.faults.push(error);
  }

  /** Counts an arrival, unless that is a write by hand. */
  private admit(): Receiver | null {
    if (ctx.inTurn && !this.isFed() && !ctx.batching) return null;
    this.arrivals++;
    return this.receiver;
  }

  /** Whether the running delivery leads here. A feed that has just ended has no sink any more. */
  isFed(): boolean {
    const { route } = ctx;
    return route !== null && (route.sink === this || route.end === this);
  }

  /** No feed of ours has brought it: somebody has written to a stock subject in mid-turn. */
  private arriveByHand(kind: Kind, value: unknown): void {
    this.arrivals++;
    this.receiver.beforeStockWrite?.();
    const cause = newCause(newSource(), 0);
    const perform = (): void => {
      ctx.cause = cause;
      this.receiver.receive(kind, value);
    };
    performNested({ perform }, this.receiver);
  }

  beforeTeardown(): void {
    this.receiver.ended?.();
  }

  afterTeardown(): void {
    // What is left was only presumed to lead here.
    while (this.firstFeed !== null) this.firstFeed.detach();
  }

  [dispose](): void {
    this.unsubscribe();
  }
}

/** Notes that the running operator, if there is one that a join can pull, reads `target`. */
export function noteRead(target: Target): void {
  const sink = ctx.route?.sink as Intake | null | undefined;
  if (!sink || sink.reads?.includes(target) || !ctx.route!.isTravelling?.()) return;
  if ((sink.reads ??= []).push(target) > MAX_READS) sink.reads.shift();
  sink.receiver.expose?.();
}

/** Whether `feed`'s own value has led to the running code, and it returns before `subscribe` does. */
export function hasLedHere(feed: Feed & Route): boolean {
  const isInside = feed.isAbove?.() ?? feed.busyAt === ctx.level;
  return isInside && !feed.isTravelling?.() && !feed.end?.parked?.length;
}

/** The intake that `subscriber` leads to through stock operators, or is presumed to. */
export function sinkOf(subscriber: Subscriber<never>): Intake | null {
  const last = lastOf(subscriber);
  return last instanceof Intake ? last : presumedSink();
}

/** A hand-written operator breaks the chain. It leads where the code that subscribes it leads. */
export function presumedSink(): Intake | null {
  return ctx.route === null || ctx.route.end?.tapping ? null : (ctx.route.sink as Intake | null);
}

/** The end of the chain that begins with `subscriber`, if it is one that we know. */
export function endOf(subscriber: Subscriber<never>): End | null {
  const last = lastOf(subscriber);
  return last instanceof Intake ? last : outletOf(last, last !== subscriber);
}

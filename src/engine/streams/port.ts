import { Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { IDLE, type End, type Feed, type Place } from '../core/feed';
import { Kind } from '../core/notification';
import { queueJob } from '../core/turn';
import type { Demand } from './demand';
import type { Gate } from './gate';
import type { GateFeed } from './gate-feed';
import type { RankedGate } from './gates/ranked-gate';
import { Delivery, obey, type Guard, type Verdict } from './guard';
import { horizon, UNKNOWN } from './horizon';
import { Intake, type Receiver } from './intake';
import { addChild } from './lean-subscriber';
import { hurryWritersAbove } from './waiting';

/** A notification that a gate is holding. */
export class Entry {
  next: Entry | null = null;

  /**
   * @param arrival Counts the gate's entries.
   * @param place If a pull has brought it, where in the turn it would have come.
   */
  constructor(
    readonly kind: Kind,
    readonly value: unknown,
    public cause: Cause,
    readonly arrival: number,
    readonly place: Place | null,
  ) {}

  isDue(): boolean {
    return this.place === null || this.place.feed.served >= this.place.index;
  }

  /**
   * Whether it is the error of a write that has led to a later one, with `cause`. It replaces no
   * value, so it keeps its place. By then the writer may have ended the subscription.
   */
  isErrorBefore(cause: Cause): boolean {
    return this.kind === Kind.Error && this.cause.tie < cause.tie;
  }

  /** Only a probe brings one that is not. */
  isReleased(demand: Demand): boolean {
    return this.place === null || this.place.feed.isReleased(this.place.index, demand as never);
  }
}

/** What a join does with one of its inputs. Errors and completion pass through by default. */
export interface Handler<T> {
  next(value: T): void;
  error?(error: unknown): void;
  complete?(): void;
  /** Called after `complete`, when the input has been torn down. */
  afterComplete?(): void;
}

/** One input of a gate. */
export class Port implements Guard, Receiver {
  /** Unsubscribing it closes the input, and drops what the gate holds of it. */
  readonly intake: Intake;
  readonly outerGuard: Guard | null;
  readonly gate: Gate;
  /** The highest reach among the ports that are older. */
  readonly reachBefore: number;
  first: Entry | null = null;
  last: Entry | null = null;
  /** Its entries have their places at different feeds. */
  isMixed = false;
  /** Its neighbours among its gate's ports. */
  older: Port | null = null;
  newer: Port | null = null;
  /** It is among its gate's marked ports. */
  listed = false;
  /** Its values cause no value of the join's, so they need not wait for a running callback. */
  silent = false;
  /** It is silent, and its handler runs no code of the user's. */
  onlyStores = false;
  /** The cause of the value that has started it, until it answers. */
  starter: Cause | null = null;
  /** While its answer is put off, the last write before it was started. */
  answersUpTo = 0;
  /** How many of its values an `EagerGate` is passing on. */
  passes = 0;
  /** A value of its has been compared with those of the other inputs. */
  compared = false;
  /** The `ctx.level` at which its source is being subscribed, and at which it is being cleared. */
  connectingAt = IDLE;
  clearingAt = IDLE;
  /** Its gate's `pullingAt`, while it is being subscribed. */
  private interruptedPull = IDLE;

  /** @param rank Its place among the inputs. */
  constructor(
    readonly feed: GateFeed,
    readonly rank: number,
    readonly handler: Handler<never>,
    parent = feed.out,
  ) {
    const { sink } = feed;
    this.gate = feed.gate;
    // One that is still being subscribed may get any number of taps.
    this.reachBefore = feed.inputs.newest?.intake.reach === UNKNOWN ? UNKNOWN : feed.inputs.reach;
    this.outerGuard = sink === null ? null : sink.guard;
    this.intake = new Intake(this, this.outerGuard);
    if (sink?.defers) this.intake.defers = true;
    feed.inputs.add(this);
    addChild(parent, this.intake);
  }

  /** Says that the inputs of its `RankedGate` before it can end this one: then no code upstream of it may run. */
  guarded(): this {
    this.intake.guard = this;
    return this;
  }

  /** What arrives now is its source's answer to being subscribed, and not to a write since. */
  get subscribing(): boolean {
    return this.connectingAt === ctx.level && this.feed.inputs.pullingAt !== ctx.level;
  }

  /** Its intake, unless it is plain that nothing more is to come there in this turn. */
  get unfinished(): Intake | undefined {
    const { first, intake } = this;
    return first !== null || (intake.marked && intake.reach >= horizon()) ? intake : undefined;
  }

  /** Whether it holds a value whose place has come. */
  hasDue(): boolean {
    // The places of one feed come in their order.
    if (!this.isMixed) return this.first!.isDue();
    if (this.last!.isDue()) return true;
    for (let entry = this.first; entry !== null; entry = entry.next) if (entry.isDue()) return true;
    return false;
  }

  /** Whether it holds a value that `demand` admits. */
  holds(demand: Demand): boolean {
    for (let entry = this.first; entry !== null; entry = entry.next) {
      if (demand.admits(entry.cause)) return entry.isReleased(demand);
      if (!demand.looksPast(entry.cause)) break;
    }
    return false;
  }

  /** Whoever is subscribing counts on an answer. */
  mayWaitFor(blocker: Feed, isReplay: boolean): boolean {
    return !isReplay || this.intake.canWaitFor(blocker);
  }

  get leadsTo(): End | null {
    return this.feed.end;
  }

  connecting(): void {
    const { inputs } = this.feed;
    this.interruptedPull = inputs.pullingAt;
    inputs.pullingAt = IDLE;
    this.connectingAt = ctx.level;
  }

  connected(): void {
    this.connectingAt = IDLE;
    this.feed.inputs.pullingAt = this.interruptedPull;
  }

  /** The usual case is `Gate.receive` and `pass` written out, to save frames: see `deliver`. */
  receive(kind: Kind, value: unknown): void {
    const { feed } = this;
    if (feed.isPlain && this.isUnrivalled()) {
      if (feed.inputs.before !== null) feed.inputs.before = null;
      feed.inputs.passing = this;
      feed.deliver(kind, value, ctx.cause, this.handler);
      feed.inputs.passing = null;
      return feed.goOn();
    }
    if (this.onlyStores && kind === Kind.Next && this.storeAtOnce(value)) return;
    if (feed.screens && !this.gate.isOrdinary!(this)) return this.gate.receive(this, kind, value);
    if (!this.isFree()) return this.gate.receiveLater(this, kind, value);
    const { passing } = feed.inputs;
    const { view } = ctx;
    const cause = this.open(kind, value, ctx.cause);
    if (cause !== null) {
      feed.deliver(kind, value, cause, this.handler);
      this.close(passing, view);
    }
    feed.goOn();
  }

  /** `isFree`, where it is plain that rank decides. */
  private isUnrivalled(): boolean {
    const { busyAt, inputs } = this.feed;
    if (ctx.latest !== 0 || ctx.cause.traits & Trait.Several || ctx.batching) return false;
    return busyAt === IDLE && inputs.isIdle() && !inputs.mayGet(this, this.rank);
  }

  /** The first write of a turn needs no delivery to be stored. Returns whether it was that. */
  private storeAtOnce(value: unknown): boolean {
    const { feed } = this;
    const isQuiet = feed.busyAt === IDLE && feed.waiters === null && feed.inputs.isIdle();
    if (!isQuiet || ctx.cause.instant !== 0 || ctx.batching) return false;
    this.gate.prepare(this, Kind.Next, ctx.cause, value);
    this.handler.next(value as never);
    return true;
  }

  /** Whether what has just arrived can be passed on at once. */
  isFree(): boolean {
    const { feed, gate } = this;
    if (ctx.batching || this.first !== null) return false;
    if (feed.busyAt === IDLE) return feed.inputs.isIdle() && gate.isClear(this, ctx.cause);
    return this.subscribing && gate.isClearAnswer(this, ctx.cause);
  }

  /** Hands one notification to the operator. */
  pass(kind: Kind, value: unknown, cause: Cause): void {
    const { passing } = this.feed.inputs;
    const { view } = ctx;
    const prepared = this.open(kind, value, cause);
    if (prepared === null) return;
    this.feed.deliver(kind, value, prepared, this.handler);
    this.close(passing, view);
  }

  private open(kind: Kind, value: unknown, cause: Cause): Cause | null {
    const { view } = ctx;
    const prepared = this.gate.prepare(this, kind, cause, value);
    if (prepared === null) return null;
    if (this.outerGuard !== null && this.isCutOff(kind, prepared)) {
      ctx.view = view;
      return null;
    }
    const { inputs } = this.feed;
    if (inputs.before !== inputs.passing) inputs.before = inputs.passing;
    inputs.passing = this;
    return prepared;
  }

  /** The join may have added a version, of which the switch whose inner it is has yet to hear. */
  private isCutOff(kind: Kind, cause: Cause): boolean {
    if (ctx.latest === 0 || kind !== Kind.Next || this.silent || this.feed.screens) return false;
    return obey(this.outerGuard!, cause, Delivery.Replay) === false || this.intake.closed;
  }

  private close(passing: Port | null, view: Cause | null): void {
    this.feed.inputs.passing = passing;
    if (ctx.view !== view) ctx.view = view;
    if (this.feed.screens) this.gate.passed!(this);
  }

  mark(): void {
    const { feed } = this;
    feed.inputs.mark(this);
    if (!feed.marked) feed.mark();
  }

  expose(): void {
    this.feed.expose();
  }

  grow(isOpen: boolean): void {
    const { inputs } = this.feed;
    inputs.isOpen ||= isOpen;
    inputs.reach = Math.max(inputs.reach, this.intake.reach);
    this.feed.sink?.grow(isOpen);
  }

  beforeStockWrite(): void {
    if (!this.gate.keepsLatest) hurryWritersAbove(this.feed);
  }

  onward(): GateFeed[] {
    return [this.feed];
  }

  isPrivate(): boolean {
    return this.gate.isPrivate(this);
  }

  ended(): void {
    const { feed } = this;
    this.intake.marked = false;
    feed.inputs.remove(this);
    if (feed.out.closed) this.gate.end();
    if (feed.waiters !== null) queueJob(feed);
  }

  mayGoFirst(cause: Cause): boolean {
    const { inputs } = this.feed;
    if (inputs.holding.length !== 0) return true;
    return (
      inputs.hasMarked(this, Infinity) &&
      inputs.mayGet(this, (this.gate as RankedGate).rivalsOf(this, cause))
    );
  }

  goFirst(cause: Cause, delivery: Delivery): Verdict {
    return (this.gate as RankedGate).goBefore(this, cause, delivery);
  }
}

/**
 * The fan-in behind every join. When a value arrives that nothing in the turn competes with, the
 * gate passes it on at once, as RxJS would. Otherwise it holds the value, and *releases* it by the
 * rules of its class in gates/.
 */
import type { Subscriber } from 'rxjs';
import { Trait, type Cause } from '../core/cause';
import { ctx, isClearToDeliver } from '../core/context';
import { IDLE, type Feed, type Place } from '../core/feed';
import type { Cone } from '../core/habits';
import { Kind } from '../core/notification';
import { queueJob, withinTurn } from '../core/turn';
import { oweHeld } from './debts';
import { Demand, Mode, nothing } from './demand';
import { Delivery, obey, type Guard } from './guard';
import { GateFeed } from './gate-feed';
import type { Inputs } from './inputs';
import { beforeWriteReturns } from './nested';
import { Occasion } from './occasion';
import { Port, type Entry, type Handler } from './port';
import type { Renewal } from './renewal';
import { newCause, newSource, stage } from './timeline';

export abstract class Gate {
  readonly feed: GateFeed;
  /** It takes the latest values of its other inputs, whenever they came. */
  declare readonly keepsLatest?: boolean;
  /** Whether its value has yet to come out, where that cannot be told from its subscriber. */
  declare readonly isCarrying?: boolean;
  /** The causes of the values that its operator has queued, and may take up in this turn. */
  declare readonly queued?: Cause[] | null;
  /** Made when one of its later inputs first has it subscribe another. */
  declare renewal?: Renewal;

  /** @param operator The name of the join, for diagnostics. */
  constructor(out: Subscriber<never>, operator: string) {
    this.feed = new GateFeed(this, out, operator);
  }

  get inputs(): Inputs {
    return this.feed.inputs;
  }

  get out(): Subscriber<never> {
    return this.feed.out;
  }

  get operator(): string {
    return this.feed.operator;
  }

  protected get passing(): Port | null {
    return this.inputs.passing;
  }

  /** Makes an input, which ends when `parent` does. */
  input<T>(rank: number, handler: Handler<T>, parent?: Subscriber<never>): Port {
    return new Port(this.feed, rank, handler, parent);
  }

  /** Whether a value can be passed on as it arrives. */
  abstract isClear(port: Port, cause: Cause): boolean;

  /** The same, for the answer of an input that it subscribes while it passes on another value. */
  isClearAnswer(_port: Port, _cause: Cause): boolean {
    return true;
  }

  /** `Port.receive` does the usual case itself. */
  receive(port: Port, kind: Kind, value: unknown): void {
    if (!port.isFree()) return this.receiveLater(port, kind, value);
    port.pass(kind, value, ctx.cause);
    this.feed.goOn();
  }

  receiveLater(port: Port, kind: Kind, value: unknown): void {
    if (ctx.batching) this.holdForBatch(port, kind, value);
    else if (isClearToDeliver()) this.receiveInTie(port, kind, value);
    else withinTurn(this.receiveInTie.bind(this, port, kind, value));
  }

  private receiveInTie(port: Port, kind: Kind, value: unknown): void {
    const isPulled = this.inputs.pullingAt === ctx.level;
    this.inputs.hold(port, kind, value, ctx.cause, isPulled ? ctx.place : null);
    if (isPulled) return;
    while (port.subscribing && port.first !== null && !this.release(port, Occasion.Replay));
    if (port.subscribing && this.feed.busyAt !== IDLE) return;
    const entry = port.last;
    this.flush(Occasion.Arrival, null);
    // A write by hand does not queue behind another input's value that waits for its writer.
    if (ctx.stuck === 0 || entry === null || port.first !== entry || !this.mayOvertake(port))
      return;
    if (this.release(port, Occasion.Arrival) === null) this.flush(Occasion.Due, null);
  }

  protected mayOvertake(port: Port): boolean {
    return !port.silent;
  }

  /** Our own fan-outs wait for the end of a batch, so this comes from a stock one. */
  private holdForBatch(port: Port, kind: Kind, value: unknown): void {
    const { round } = this.feed;
    const cause = newCause(round?.source ?? newSource(), Trait.Batched | Trait.Several);
    // Its inputs move in rounds, and a new one begins when an input repeats.
    if (round?.tie === cause.tie) {
      cause.instant = port.last?.cause.instant === round.instant ? cause.order : round.instant;
    }
    ctx.marking = this.feed.round = cause;
    this.inputs.hold(port, kind, value, cause, { feed: this.feed, index: ++this.feed.places });
    stage(this.feed);
    this.feed.mark();
  }

  perform(): void {
    this.feed.served = this.feed.places;
    this.flushInTurn(Occasion.Due);
  }

  flushInTurn(occasion: Occasion): void {
    if (isClearToDeliver()) this.flush(occasion, null);
    else withinTurn(() => this.flush(occasion, null));
  }

  /** Releases the entries whose place has come; or with a `demand`, those that it admits. */
  private flush(occasion: Occasion, demand: Demand | null): void {
    let blocker: Feed | null = null;
    for (let port; blocker === null && (port = this.nextDue(demand)) !== null;) {
      const entry = port.first!;
      if (occasion === Occasion.Due) blocker = this.heed(port.outerGuard, entry.cause);
      if (blocker !== null || port.first !== entry) continue;
      if (demand === null) blocker = this.release(port, occasion);
      else blocker = this.releaseAhead(port, this.placeOf(entry));
    }
    if (blocker !== null) demand?.block(blocker);
    this.rest(blocker);
  }

  /** Since it has taken in a value, the switch whose inner it is may have had news. */
  private heed(guard: Guard | null, cause: Cause): Feed | null {
    const verdict = guard === null || ctx.latest === 0 || obey(guard, cause, Delivery.Event);
    return typeof verdict === 'object' ? verdict : null;
  }

  /** Sees to it that what it still holds is not forgotten. */
  protected rest(blocker: Feed | null): void {
    const { holding } = this.inputs;
    if (holding.length !== 0) {
      ctx.marking = holding[0].first!.cause;
      this.feed.mark();
    }
    // Whoever began its own delivery goes on with it afterwards.
    if (blocker === this.feed && this.feed.busyAt !== IDLE) ctx.waits++;
    else if (blocker === this.feed) queueJob(this.feed);
    else if (blocker !== null) blocker.afterwards(this.feed);
    if (blocker !== null) {
      if (ctx.stuck !== 0 && blocker !== this.feed && this.keepsLatest) oweHeld(this.feed, blocker);
      return;
    }
    for (const { first } of holding) {
      if (!first!.isDue()) first!.place!.feed.afterwards(this.feed);
      else if (this.feed.busyAt === IDLE) beforeWriteReturns(this.feed);
    }
    if (this.feed.waiters !== null) this.feed.wake();
  }

  /** The port with the oldest entry among those that are to be released now. */
  protected nextDue(demand: Demand | null): Port | null {
    let oldest: Port | null = null;
    for (const port of this.inputs.holding) {
      if (oldest !== null && oldest.first!.arrival < port.first!.arrival) continue;
      if (demand === null ? port.hasDue() : port.holds(this.demandAt(port, demand))) oldest = port;
    }
    return oldest;
  }

  protected releaseAhead(port: Port, at: Place | null): Feed | null {
    const { place } = ctx;
    ctx.place = at;
    try {
      return this.release(port, Occasion.Needed);
    } finally {
      ctx.place = place;
    }
  }

  /** Where in the turn a pulled entry would have been released. */
  private placeOf(entry: Entry): Place {
    if (!entry.isDue()) return entry.place!;
    beforeWriteReturns(this.feed);
    return { feed: this.feed, index: ++this.feed.places };
  }

  /** Passes on the first entry of `port`, or returns the feed for which that has to wait. */
  protected abstract release(port: Port, occasion: Occasion): Feed | null;

  /** Whether no other join can hear of what `port` takes in. */
  isPrivate(port: Port): boolean {
    return port.silent || (this.feed.sink === null && this.feed.branch === null);
  }

  /** A join further down wants this one's output. */
  pull(demand: Demand): void {
    const { inputs } = this;
    // Its own pull has come round to it.
    if (inputs.pullingAt === ctx.level || this.feed.blocks(demand)) return;
    if (demand.mode === Mode.Peek && this.feed.isAbove()) {
      const look = new Demand(Mode.Look, demand.cause, demand.wants, demand.lack);
      look.prober = demand.prober;
      this.pull(look);
      if (look.blocker !== null) demand.block(this.feed);
      return;
    }
    const flush = (): void => {
      if (inputs.holding.length === 0) return;
      if (demand.mode !== Mode.Look) this.flush(Occasion.Needed, demand);
      else if (inputs.holding.some((port) => !port.silent && port.holds(demand)))
        demand.block(this.feed);
    };
    flush();
    inputs.eachMarked(Infinity, (port) => {
      // A look for values has nothing to find on a silent input, but it still clears the marks.
      const isIdle = port.silent && demand.mode === Mode.Look;
      inputs.pull(
        port,
        isIdle ? new Demand(Mode.Look, demand.cause, nothing) : this.demandAt(port, demand),
      );
      flush();
    });
    // Its operator may have queued what the pull has brought.
    if (this.feed.hasValueOut()) return void this.feed.blocks(demand);
    if (inputs.holding.length !== 0) return;
    if (!inputs.hasMarked(null, Infinity)) this.feed.marked = false;
  }

  /** What it asks of `port`, for a `demand` from further down. */
  protected demandAt(_port: Port, demand: Demand): Demand {
    return demand;
  }

  /** Gives the cause with which a notification goes on, or `null` to drop it. It may set the view. */
  prepare(_port: Port, _kind: Kind, cause: Cause, _value: unknown): Cause | null {
    return cause;
  }

  /** Adds the fan-outs that are no longer upstream, but that a value still under way may hold. */
  collectFormer?(cone: Cone): void;

  /** A gate that has these looks at each notification first, and hears when the operator has returned. */
  isOrdinary?(port: Port): boolean;
  passed?(port: Port): void;

  /** Whether the value that it is about to pass on has to stay behind the one under way. */
  isInLine(_cause: Cause): boolean {
    return true;
  }

  markBranches(): void {
    this.feed.branch!.mark();
  }

  /** Its subscriber has left. */
  end(): void {
    this.feed.unsubscribe();
  }
}

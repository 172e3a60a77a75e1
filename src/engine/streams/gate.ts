/**
 * The fan-in behind every join. When a value arrives that nothing in the turn competes with, the
 * gate passes it on at once, as RxJS would. Otherwise it holds the value and *clears* its way: it
 * pulls the rival inputs, and passes on first whatever of theirs goes before it.
 *
 * In this class the lower rank wins a tie. The classes in gates/ have other rules.
 */
import type { Subscriber } from 'rxjs';
import { Trait, type Cause } from '../core/cause';
import { ctx, isClearToDeliver } from '../core/context';
import { IDLE, type Feed, type Place } from '../core/feed';
import type { Cone } from '../core/habits';
import { Kind } from '../core/notification';
import { queueJob, withinTurn } from '../core/turn';
import type { FanOut, View } from '../core/view';
import { Demand, Mode } from './demand';
import { Delivery, type Verdict } from './guard';
import { Inputs } from './inputs';
import { Port, type Entry, type Handler } from './port';
import { isAhead, isToCome, sees, viewOf, withStep } from './steps';
import { StreamFeed } from './stream-feed';
import { newCause, stage } from './timeline';

/** Why a gate releases an entry. */
export const enum Occasion {
  /** It has just arrived, or another has. */
  Arrival,
  /** Its place in the turn has come, or what it waited for has. */
  Due,
  /** Another value needs it to go first. */
  Needed,
  /** It answers a subscription, and must be passed on before `subscribe` returns. */
  Replay,
}

export class Gate extends StreamFeed implements FanOut {
  readonly holdsValue = false;
  readonly inputs = new Inputs();
  /** A second way out, beside its subscriber. */
  branch: StreamFeed | null = null;
  /** The port whose value it is passing on. */
  protected passing: Port | null = null;
  /** Counts the places that it has given out, for values that come when it is next performed. */
  private places = 0;
  /** Counts the values from stock fan-outs in a batch: one round ends when an input repeats. */
  written = 0;

  /** @param operator The name of the join, for diagnostics. */
  constructor(
    readonly out: Subscriber<never>,
    readonly operator: string,
  ) {
    super(out, true);
  }

  /** Makes an input, which ends when `parent` does. */
  input<T>(rank: number, handler: Handler<T>, parent: Subscriber<never> = this.out): Port {
    return new Port(this, rank, handler, parent);
  }

  /** Only the inputs with a rank below this can have a value that goes before `port`'s. */
  rivalsOf(port: Port): number {
    return port.rank;
  }

  /** Whether `rival`'s value, which is in step with `port`'s, goes before it. */
  protected wins(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    return rival.rank < port.rank && isTie(theirs, ours);
  }

  /** Whether a value with `cause` has to wait for the one that the gate is passing on. */
  protected waitsAt(port: Port, { kind, cause }: Entry): boolean {
    if (this.passing === port) return this.mustWait(kind, cause);
    return !port.silent && this.wouldReenter(cause);
  }

  /** Whether a value can be passed on as it arrives. */
  protected isClear(port: Port, cause: Cause): boolean {
    return !this.inputs.hasMarked(port, cause.steps === null ? this.rivalsOf(port) : Infinity);
  }

  receive(port: Port, kind: Kind, value: unknown): void {
    const { inputs } = this;
    const { cause } = ctx;
    if (ctx.batching) return this.holdForBatch(port, kind, value);
    const isIdle = inputs.holding.length === 0 && inputs.pullingAt === IDLE && this.busyAt === IDLE;
    if ((isIdle && this.isClear(port, cause)) || (port.subscribing && this.busyAt !== IDLE)) {
      if (port.first !== null) return this.receiveInTie(port, kind, value);
      this.pass(port, kind, value, cause);
      if (this.busyAt === IDLE && (inputs.holding.length !== 0 || this.waiters !== null)) {
        this.flushInTurn(Occasion.Due);
      }
    } else if (isClearToDeliver()) {
      this.receiveInTie(port, kind, value);
    } else {
      withinTurn(this.receiveInTie.bind(this, port, kind, value));
    }
  }

  private receiveInTie(port: Port, kind: Kind, value: unknown): void {
    const isPulled = this.inputs.pullingAt === ctx.level;
    this.inputs.hold(port, kind, value, ctx.cause, isPulled ? ctx.place : null);
    if (isPulled) return;
    while (port.subscribing && port.first !== null) this.release(port, Occasion.Replay);
    if (!port.subscribing || this.busyAt === IDLE) this.flush(Occasion.Arrival, null);
  }

  /** Our own fan-outs wait for the end of a batch, so this comes from a stock one. */
  private holdForBatch(port: Port, kind: Kind, value: unknown): void {
    if (port.last?.cause.steps?.get(this)?.to === this.written) this.written++;
    const cause = (ctx.marking = newCause(Trait.Batched));
    cause.steps = withStep(null, this, this.written);
    this.inputs.hold(port, kind, value, cause, { feed: this, index: ++this.places });
    stage(this);
    this.mark();
  }

  perform(): void {
    this.served = this.places;
    this.flushInTurn(Occasion.Due);
  }

  private flushInTurn(occasion: Occasion): void {
    if (isClearToDeliver()) this.flush(occasion, null);
    else withinTurn(() => this.flush(occasion, null));
  }

  /** Releases the entries whose place has come; or with a `demand`, those that it admits. */
  private flush(occasion: Occasion, demand: Demand | null): void {
    let blocker: Feed | null = null;
    for (let port; blocker === null && (port = this.nextDue(demand)) !== null;) {
      if (demand === null) blocker = this.release(port, occasion);
      else blocker = this.releaseAhead(port, demand.view, this.placeOf(port.first!));
    }
    if (blocker !== null) demand?.block(blocker);
    this.rest(blocker);
  }

  /** Sees to it that what it still holds is not forgotten. */
  private rest(blocker: Feed | null): void {
    const { holding } = this.inputs;
    if (holding.length !== 0) {
      ctx.marking = holding[0].first!.cause;
      this.mark();
    }
    // Whoever began its own delivery goes on with it afterwards.
    if (blocker === this && this.busyAt !== IDLE) ctx.waits++;
    else if (blocker === this) queueJob(this);
    else if (blocker !== null) blocker.afterwards(this);
    if (blocker !== null) return;
    for (const { first } of holding) {
      if (!first!.isDue()) first!.place!.feed.afterwards(this);
      else if (this.busyAt === IDLE) queueJob(this);
    }
    if (this.waiters !== null) this.wake();
  }

  /** The port with the oldest entry among those that are to be released now. */
  protected nextDue(demand: Demand | null): Port | null {
    let oldest: Port | null = null;
    for (const port of this.inputs.holding) {
      if (oldest !== null && oldest.first!.arrival < port.first!.arrival) continue;
      if (isDue(port, demand)) oldest = port;
    }
    return oldest;
  }

  private releaseAhead(port: Port, within: View, at: Place | null): Feed | null {
    const { place, view } = ctx;
    ctx.place = at;
    ctx.view = within;
    try {
      return this.release(port, Occasion.Needed);
    } finally {
      ctx.place = place;
      ctx.view = view;
    }
  }

  /** Where in the turn a pulled entry would have been released. */
  private placeOf(entry: Entry): Place {
    if (!entry.isDue()) return entry.place!;
    queueJob(this);
    return { feed: this, index: ++this.places };
  }

  /** Passes on the first entry of `port`, or returns the feed for which that has to wait. */
  protected release(port: Port, occasion: Occasion, view = viewOf(port.first!.cause)): Feed | null {
    const entry = port.first!;
    const blocker = this.waitsAt(port, entry) ? this : this.clear(port, entry.cause, view);
    if (blocker !== null && occasion !== Occasion.Replay) return blocker;
    // Clearing runs the user's code, which may have ended the input or flushed the gate.
    if (port.first !== entry) return null;
    this.inputs.shift(port);
    this.pass(port, entry.kind, entry.value, entry.cause);
    return null;
  }

  /** Passes on all that goes before a value of `port`. Returns a feed that keeps it from that. */
  private clear(port: Port, cause: Cause, view: View): Feed | null {
    const { clearingAt, clearingFor } = port;
    port.clearingAt = ctx.level;
    port.clearingFor = cause;
    try {
      for (;;) {
        let blocker = this.pullRivals(port, cause, view);
        const rival = blocker === null ? this.firstBefore(port, cause, view) : null;
        if (rival !== null) blocker = this.releaseRival(rival, view);
        if (rival === null || blocker !== null) return blocker;
        if (port.intake.closed) return null;
      }
    } finally {
      port.clearingAt = clearingAt;
      port.clearingFor = clearingFor;
    }
  }

  /** What follows from a later write of the batch reaches a share's subscribers with that write. */
  private releaseRival(rival: Port, view: View): Feed | null {
    const entry = rival.first!;
    const isEarly = !entry.isDue() && isToCome(entry.cause);
    return this.releaseAhead(rival, view, isEarly ? entry.place : ctx.place);
  }

  private precedes(rival: Port, theirs: Cause, port: Port, ours: Cause, view: View): boolean {
    if (isAhead(ours.steps, theirs.steps)) return true;
    return sees(view, theirs) && this.wins(rival, theirs, port, ours);
  }

  /** Asks for the values of `rival` that go before `port`'s. */
  private demandOf(rival: Port, port: Port, cause: Cause, view: View, mode = Mode.Take): Demand {
    const wants = (theirs: Cause): boolean => this.precedes(rival, theirs, port, cause, view);
    return new Demand(mode, cause, view, wants);
  }

  protected pullRivals(port: Port, cause: Cause, view: View, mode = Mode.Take): Feed | null {
    let blocker: Feed | null = null;
    // An earlier event of the same fan-out goes first, whichever input it is on.
    this.inputs.eachMarked(cause.steps === null ? this.rivalsOf(port) : Infinity, (rival) => {
      if (rival === port) return;
      const demand = this.demandOf(rival, port, cause, view, mode);
      this.inputs.pull(rival, demand);
      blocker ??= demand.blocker;
    });
    return blocker;
  }

  /** Of the ports that hold something which goes before `port`'s value, the one that is first. */
  private firstBefore(port: Port, cause: Cause, view: View): Port | null {
    let first: Port | null = null;
    for (const rival of this.inputs.holding) {
      if (rival === port || rival.clearingAt === ctx.level) continue;
      const theirs = rival.first!.cause;
      if (!rival.holds(this.demandOf(rival, port, cause, view))) continue;
      if (first === null || this.precedes(rival, theirs, first, first.first!.cause, view)) {
        first = rival;
      }
    }
    return first;
  }

  /** A tap upstream of `port` is about to deliver. What may end that input goes first. */
  goBefore(port: Port, cause: Cause, delivery: Delivery): Verdict {
    const { inputs } = this;
    if (inputs.holding.length === 0 && !inputs.hasMarked(port, this.rivalsOf(port))) return true;
    if (port.clearingAt === ctx.level || !this.guardsAgainst(delivery)) return true;
    const view = viewOf(cause);
    let verdict: Verdict;
    if (delivery === Delivery.TakenIn) {
      verdict = this.pullRivals(port, cause, view) ?? this.firstBefore(port, cause, view) === null;
    } else {
      verdict = this.clear(port, cause, view) ?? true;
    }
    if (inputs.pullingAt === IDLE) this.rest(null);
    return verdict;
  }

  protected guardsAgainst(delivery: Delivery): boolean {
    return delivery !== Delivery.Replay;
  }

  /** A join further down wants this one's output. */
  pull(demand: Demand): void {
    const { inputs } = this;
    // Its own pull has come round to it.
    if (inputs.pullingAt === ctx.level || this.blocks(demand)) return;
    if (demand.mode === Mode.Peek && this.busyAt === ctx.level) {
      const look = new Demand(Mode.Look, demand.cause, demand.view, demand.wants);
      this.pull(look);
      if (look.blocker !== null) demand.block(this);
      return;
    }
    const flush = (): void => {
      if (inputs.holding.length === 0) return;
      if (demand.mode !== Mode.Look) this.flush(Occasion.Needed, demand);
      else if (this.nextDue(demand) !== null) demand.block(this);
    };
    flush();
    inputs.eachMarked(Infinity, (port) => {
      inputs.pull(port, demand);
      flush();
    });
    if (inputs.holding.length !== 0 || this.hasValueOut()) return;
    if (!inputs.hasMarked(null, Infinity)) this.marked = false;
  }

  /** Hands one notification to the operator. */
  protected pass(port: Port, kind: Kind, value: unknown, cause: Cause): void {
    const { passing } = this;
    this.passing = port;
    this.deliver(kind, value, cause);
    this.passing = passing;
  }

  protected override hand(kind: Kind, value: unknown): void {
    const { handler, rank, intake } = this.passing!;
    try {
      if (kind === Kind.Next) handler.next(value as never, rank);
      else if (kind === Kind.Error) (handler.error ? handler : this.out).error!(value);
      else (handler.complete ? handler : this.out).complete!();
    } catch (error) {
      this.out.error(error);
    } finally {
      if (kind !== Kind.Next) intake.unsubscribe();
    }
  }

  override mark(): void {
    super.mark();
    this.branch?.mark();
  }

  markPort(port: Port): void {
    this.inputs.mark(port);
    if (!this.marked) this.mark();
  }

  inputEnded(port: Port): void {
    this.inputs.remove(port);
    if (this.out.closed) this.unsubscribe();
    if (this.waiters !== null) queueJob(this);
  }

  isPending(): boolean {
    return this.inputs.holding.length !== 0 || this.isTravelling();
  }

  collect(cone: Cone): void {
    for (let port = this.inputs.newest; port !== null; port = port.older) port.intake.collect(cone);
  }
}

export function isTie(a: Cause, b: Cause): boolean {
  return a.tie === b.tie || ((a.traits | b.traits) & Trait.Signal) !== 0;
}

function isDue(port: Port, demand: Demand | null): boolean {
  const { first, last } = port;
  if (demand === null) {
    // A delivery that is held to the past must not bring on what comes after it.
    if (ctx.view !== null && !sees(viewOf(ctx.cause), first!.cause)) return false;
    return first!.isDue() || last!.isDue();
  }
  return port.holds(demand);
}

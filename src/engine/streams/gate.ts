/**
 * The fan-in behind every join. When a value arrives that nothing in the turn competes with, the
 * gate passes it on at once, as RxJS would. Otherwise it holds the value and *clears* its way: it
 * pulls the rival inputs, and passes on first whatever of theirs goes before it.
 *
 * In this class the lower rank wins a tie. The classes in gates/ have other rules.
 */
import type { Subscriber } from 'rxjs';
import { NO_CAUSE, Trait, type Cause } from '../core/cause';
import { ctx, isClearToDeliver } from '../core/context';
import { IDLE, type Feed, type Place } from '../core/feed';
import type { Cone } from '../core/habits';
import { Kind } from '../core/notification';
import { queueJob, withinTurn } from '../core/turn';
import { Demand, Mode, nothing } from './demand';
import { Delivery, obey, type Guard, type Verdict } from './guard';
import { GateFeed } from './gate-feed';
import type { Inputs } from './inputs';
import { beforeWriteReturns } from './nested';
import { Occasion } from './occasion';
import { Port, type Entry, type Handler } from './port';
import type { Renewal } from './renewal';
import { newCause, newSource, stage } from './timeline';
import { isAhead } from './versions';
import { isHidden, isToCome, withView } from './view';

export class Gate {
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

  /** Says that in a turn of one write rank decides, and that it has nothing to prepare. */
  plain(): this {
    this.feed.isPlain = true;
    return this;
  }

  /** Makes an input, which ends when `parent` does. */
  input<T>(rank: number, handler: Handler<T>, parent?: Subscriber<never>): Port {
    return new Port(this.feed, rank, handler, parent);
  }

  /** Only the inputs with a rank below this can have a value that goes before `port`'s. */
  rivalsOf(port: Port, cause: Cause): number {
    const isPulled = ctx.place !== null && ctx.latest !== 0;
    return isPulled || cause.traits & Trait.Several ? Infinity : port.rank;
  }

  /** Whether `rival`'s value, which is in step with `port`'s, goes before it. */
  protected wins(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    return rival.rank < port.rank && isTie(theirs, ours);
  }

  /** Whether a value with `cause` has to wait for the one that the gate is passing on. */
  protected waitsAt(port: Port, { kind, cause }: Entry): boolean {
    if (this.isBehind(port, cause, this.passing)) return this.feed.mustWait(kind, cause);
    return !port.silent && this.feed.wouldReenter(cause);
  }

  /** Whether a value can be passed on as it arrives. */
  isClear(port: Port, cause: Cause): boolean {
    const { inputs } = port.feed;
    return !inputs.hasMarked(port, Infinity) || !inputs.mayGet(port, this.rivalsOf(port, cause));
  }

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
  private rest(blocker: Feed | null): void {
    const { holding } = this.inputs;
    if (holding.length !== 0) {
      ctx.marking = holding[0].first!.cause;
      this.feed.mark();
    }
    // Whoever began its own delivery goes on with it afterwards.
    if (blocker === this.feed && this.feed.busyAt !== IDLE) ctx.waits++;
    else if (blocker === this.feed) queueJob(this.feed);
    else if (blocker !== null) blocker.afterwards(this.feed);
    if (blocker !== null) return;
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
      if (demand === null ? port.hasDue() : port.holds(demand)) oldest = port;
    }
    return oldest;
  }

  private releaseAhead(port: Port, at: Place | null): Feed | null {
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
  protected release(port: Port, occasion: Occasion): Feed | null {
    const entry = port.first!;
    const isReplay = occasion === Occasion.Replay;
    if (!isReplay && this.waitsAt(port, entry)) return this.feed;
    const blocker = this.clear(port, entry.cause);
    const waits = blocker !== null && !this.letsBy?.(entry.cause, blocker);
    if (waits && port.mayWaitFor(blocker, isReplay)) return blocker;
    // Clearing runs the user's code, which may have ended the input or flushed the gate.
    if (port.first !== entry) return null;
    this.inputs.shift(port);
    port.pass(entry.kind, entry.value, entry.cause);
    return null;
  }

  /** Whether a value with `cause` may go before the one that `blocker` is holding up. */
  protected letsBy?(cause: Cause, blocker: Feed): boolean;

  /** Passes on all that goes before a value of `port`. Returns a feed that keeps it from that. */
  private clear(port: Port, cause: Cause): Feed | null {
    const { clearingAt } = port;
    port.clearingAt = ctx.level;
    try {
      for (;;) {
        let blocker = this.pullRivals(port, cause);
        const rival = blocker === null ? this.firstBefore(port, cause) : null;
        if (rival !== null) blocker = this.releaseRival(rival, cause);
        if (rival === null || blocker !== null) return blocker;
        if (port.intake.closed) return null;
      }
    } finally {
      port.clearingAt = clearingAt;
    }
  }

  private releaseRival(rival: Port, ours: Cause): Feed | null {
    const entry = rival.first!;
    const isEarly = !entry.isDue() && this.keepsPlace(entry.cause, ours);
    return this.releaseAhead(rival, isEarly ? entry.place : ctx.place);
  }

  /** What follows from a later write of the batch reaches a share's subscribers with that write. */
  protected keepsPlace(theirs: Cause, _ours: Cause): boolean {
    return isToCome(theirs);
  }

  protected precedes(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    const isOfOneEvent =
      theirs.tie === ours.tie && !((theirs.traits | ours.traits) & Trait.Several);
    if (!isOfOneEvent) {
      if (isAhead(theirs, ours)) return false;
      // An earlier event of the same fan-out goes first, whichever input it is on.
      const isPulled = ctx.place !== null;
      if ((isPulled || theirs.tie === ours.tie) && isAhead(ours, theirs)) return true;
      // A pull keeps the order in which they would have come: a write by hand before its cause.
      if (isPulled && overtakes(theirs, ours) && !isHidden(theirs, ours))
        return !this.winsLater(port, rival, theirs);
    }
    return this.wins(rival, theirs, port, ours);
  }

  /** Whether `port` holds a value that wins a tie against `rival`'s. */
  private winsLater(port: Port, rival: Port, theirs: Cause): boolean {
    let entry = port.first;
    while (entry !== null && !this.wins(port, entry.cause, rival, theirs)) entry = entry.next;
    return entry !== null;
  }

  /** Asks for the values of `rival` that go before `port`'s, if any can. */
  protected demandOf(rival: Port, port: Port, cause: Cause): Demand | null {
    return new Demand(Mode.Take, cause, (theirs) => this.precedes(rival, theirs, port, cause));
  }

  private pullRivals(port: Port, cause: Cause): Feed | null {
    let blocker: Feed | null = null;
    this.inputs.eachMarked(this.rivalsOf(port, cause), (rival) => {
      // An input that has called on its guard is in the middle of a delivery of its own.
      const isAsking = rival.clearingAt === ctx.level && rival.intake.guard === rival;
      const demand = rival === port || isAsking ? null : this.demandOf(rival, port, cause);
      if (demand === null) return;
      // All that a batch has stored in another subject ties with it.
      if (ctx.repeats === 0 || ctx.view !== null) this.inputs.pull(rival, demand);
      else withView(cause, () => this.inputs.pull(rival, demand));
      blocker ??= demand.blocker;
    });
    return blocker;
  }

  /** Of the ports that hold something which goes before `port`'s value, the one that is first. */
  private firstBefore(port: Port, cause: Cause): Port | null {
    const { inputs } = this;
    // Where rank decides, the thousands of inputs of a wide merge need not be compared.
    const lowest =
      this.rivalsOf(port, cause) === port.rank ? inputs.lowestOfMany(port, cause) : null;
    let first: Port | null = null;
    for (const rival of lowest === null ? inputs.holding : [lowest]) {
      if (rival === port || rival.clearingAt === ctx.level) continue;
      const demand = this.demandOf(rival, port, cause);
      if (demand === null || !rival.holds(demand)) continue;
      if (first === null || this.precedes(rival, rival.first!.cause, first, first.first!.cause)) {
        first = rival;
      }
    }
    return first;
  }

  /** A tap upstream of `port` is about to deliver. What may end that input goes first. */
  goBefore(port: Port, cause: Cause, delivery: Delivery): Verdict {
    const { inputs } = port.feed;
    if (!port.mayGoFirst(cause)) return true;
    if (port.clearingAt === ctx.level || !this.guardsAgainst(delivery)) return true;
    let verdict: Verdict;
    if (delivery === Delivery.TakenIn) {
      verdict = this.pullRivals(port, cause) ?? this.firstBefore(port, cause) === null;
    } else {
      verdict = this.clear(port, cause) ?? true;
    }
    if (inputs.pullingAt === IDLE) this.rest(null);
    return verdict;
  }

  /** Whether no other join can hear of what `port` takes in. */
  isPrivate(port: Port): boolean {
    return port.silent || (this.feed.sink === null && this.feed.branch === null);
  }

  protected guardsAgainst(delivery: Delivery): boolean {
    return delivery !== Delivery.Replay;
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
      inputs.pull(port, isIdle ? new Demand(Mode.Look, demand.cause, nothing) : demand);
      flush();
    });
    // Its operator may have queued what the pull has brought.
    if (this.feed.hasValueOut()) return void this.feed.blocks(demand);
    if (inputs.holding.length !== 0) return;
    if (!inputs.hasMarked(null, Infinity)) this.feed.marked = false;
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
  isInLine(cause: Cause): boolean {
    return this.isBehind(this.passing!, cause, this.inputs.before);
  }

  /** Whether a value stays behind that of `passing`. Those of different inputs keep RxJS's order. */
  protected isBehind(port: Port, cause: Cause, passing: Port | null): boolean {
    return port === passing && this.staysBehind(cause);
  }

  /** So do those of different inputs of a `merge` further up. */
  protected staysBehind(cause: Cause): boolean {
    return !(cause.traits & Trait.Overtaking) || this.isSequel(cause);
  }

  /** Whether `cause` has the event that is being passed on, or a later one of that fan-out. */
  protected isSequel(cause: Cause): boolean {
    const { carried } = this.feed;
    return carried !== NO_CAUSE && (cause.tie === carried.tie || isAhead(cause, carried));
  }

  markBranches(): void {
    this.feed.branch!.mark();
  }

  /** Its subscriber has left. */
  end(): void {
    this.feed.unsubscribe();
  }
}

export function isTie(a: Cause, b: Cause): boolean {
  return a.tie === b.tie || ((a.traits | b.traits) & Trait.Signal) !== 0;
}

function overtakes(later: Cause, earlier: Cause): boolean {
  return later.tie > earlier.tie && !isTie(later, earlier) && !isToCome(later);
}

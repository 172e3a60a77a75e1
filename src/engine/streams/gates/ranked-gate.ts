import { NO_CAUSE, Trait, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { IDLE, type Feed } from '../../core/feed';
import { Demand, Mode } from '../demand';
import { Gate } from '../gate';
import { Delivery, type Verdict } from '../guard';
import { Occasion } from '../occasion';
import type { Entry, Port } from '../port';
import { isAhead } from '../versions';
import { isHidden, isToCome, withView } from '../view';

/**
 * Passes its values on one by one, and the lower rank wins a tie: `takeUntil`. It *clears* the way
 * for a value: it pulls the rival inputs, and passes on first whatever of theirs goes before it.
 */
export class RankedGate extends Gate {
  /** Says that in a turn of one write rank decides, and that it has nothing to prepare. */
  plain(): this {
    this.feed.isPlain = true;
    return this;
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

  isClear(port: Port, cause: Cause): boolean {
    const { inputs } = port.feed;
    return !inputs.hasMarked(port, Infinity) || !inputs.mayGet(port, this.rivalsOf(port, cause));
  }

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
      if (this.keepsLatest && rival.first!.isErrorBefore(cause)) continue;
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

  protected guardsAgainst(delivery: Delivery): boolean {
    return delivery !== Delivery.Replay;
  }

  override isInLine(cause: Cause): boolean {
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
}

export function isTie(a: Cause, b: Cause): boolean {
  return a.tie === b.tie || ((a.traits | b.traits) & Trait.Signal) !== 0;
}

function overtakes(later: Cause, earlier: Cause): boolean {
  return later.tie > earlier.tie && !isTie(later, earlier) && !isToCome(later);
}

import type { Subscriber } from 'rxjs';
import { NO_CAUSE, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { IDLE, type Feed } from '../../core/feed';
import { Cone } from '../../core/habits';
import { Kind } from '../../core/notification';
import { Demand, Mode, nothing } from '../demand';
import type { Delivery, Verdict } from '../guard';
import { Occasion } from '../occasion';
import type { Entry, Handler, Port } from '../port';
import {
  answered,
  gapsOf,
  isAhead,
  joinGaps,
  lackOf,
  Trail,
  withGaps,
  type Lack,
} from '../versions';
import { isBlockedEcho } from '../waiting';
import { SteppingGate } from './stepping-gate';

/** The outer input, of rank 0, ends and starts the inner one: `switchMap`. */
export class SwitchGate extends SteppingGate {
  private readonly trail = new Trail();
  /** The cause of the outer value that has started the inner input. */
  private started = NO_CAUSE;
  private startedIn = -1;
  /** An outer value is being passed on, and has yet to start its inner. */
  private projecting = false;
  private answered = false;
  /** The sources of the values that it has let go of since its last output, in that turn. */
  private gaps: Cause['gaps'] = null;
  /** The same, since the turn began. */
  private former: Cause['gaps'] = null;

  override input<T>(rank: number, handler: Handler<T>, parent?: Subscriber<never>): Port {
    const port = super.input(rank, handler, parent);
    // Only who has just subscribed to the whole pipeline counts on an answer at once.
    if (this.passing?.subscribing === false) port.intake.defers = true;
    this.projecting = false;
    return port;
  }

  override collectFormer(cone: Cone): void {
    if (this.startedIn === ctx.turn) this.former?.forEach((source) => cone.sources.push(source));
  }

  private get inner(): Port | null {
    const { newest } = this.inputs;
    return newest?.rank === 1 ? newest : null;
  }

  private get isSubscribing(): boolean {
    return (this.inner?.connectingAt ?? IDLE) !== IDLE;
  }

  override isInLine(): boolean {
    return true;
  }

  protected override guardsAgainst(): boolean {
    return true;
  }

  /** An inner whose replay could not wait passes its echo on before `subscribe` returns, too. */
  protected override letsBy(cause: Cause, blocker: Feed): boolean {
    const isAnswer = this.isSubscribing && !this.inner!.intake.canWaitFor(blocker);
    return isAnswer && isBlockedEcho(this.feed, cause, blocker);
  }

  /** The outer input is about to end the inner, which must not run for a value that is too new. */
  override goBefore(port: Port, cause: Cause, delivery: Delivery): Verdict {
    const verdict = super.goBefore(port, cause, delivery);
    return !this.isOutrun(port, cause) && verdict;
  }

  private isOutrun(inner: Port, cause: Cause): boolean {
    return inner.older?.clearingAt === ctx.level && this.isTooNew(cause);
  }

  /** The outer input goes first in a tie, and with any event that the inner value has taken in. */
  protected override demandOf(rival: Port, port: Port, cause: Cause): Demand | null {
    if (port.rank === 0) {
      // An inner that is ended while it is being subscribed has no say.
      if (this.isSubscribing) return null;
      const isBefore = (theirs: Cause): boolean =>
        this.precedes(rival, theirs, port, cause) && !this.isTooNew(theirs);
      return new Demand(Mode.Take, cause, isBefore);
    }
    const lack = this.lackBeside(cause);
    // A replay belongs to the value that has asked for it, unless it is too new for that value.
    if (port.connectingAt === ctx.level) return lack && new Demand(Mode.Peek, cause, nothing, lack);
    const wants = (theirs: Cause): boolean => this.precedes(rival, theirs, port, cause);
    return new Demand(Mode.Take, cause, wants, lack);
  }

  /** What the outer input has yet to take in, beside an inner value with `cause`. */
  private lackBeside(cause: Cause): Lack | null {
    const last = this.startedIn === ctx.turn ? this.started : NO_CAUSE;
    // An earlier inner may have been ahead of the outer value.
    const held = last === NO_CAUSE ? this.trail.get() : answered(last, this.trail.get());
    return lackOf(held, cause, last, this.inner?.older?.intake);
  }

  /** Whether an inner value with `cause` has taken in what the outer input is holding. */
  private isTooNew(cause: Cause): boolean {
    const [outer, lack] = [this.inner?.older, this.lackBeside(cause)];
    return lack !== null && outer?.holds(new Demand(Mode.Look, cause, nothing, lack)) === true;
  }

  /** While it subscribes an inner, a new outer value ends that inner at once, as in RxJS. */
  protected override waitsAt(port: Port, entry: Entry): boolean {
    if (port.rank !== 0) return super.waitsAt(port, entry);
    const { kind, cause } = entry;
    return this.passing === port && (this.isSubscribing || !this.projecting)
      ? this.feed.wouldReenter(cause)
      : this.feed.mustWait(kind, cause);
  }

  override isClear(port: Port, cause: Cause): boolean {
    const isLast = port.rank !== 0 || !this.isOvertaken(cause) || port.intake.settle();
    return isLast && super.isClear(port, cause);
  }

  override isClearAnswer(port: Port, cause: Cause): boolean {
    if (port.rank === 0 || this.lackBeside(cause) === null) return true;
    return this.inputs.holding.length === 0 && !this.inputs.mayGet(port, 1);
  }

  protected override release(port: Port, occasion: Occasion): Feed | null {
    if (occasion !== Occasion.Replay && this.waitsAt(port, port.first!)) return this.feed;
    const blocker = port.rank === 0 ? this.probe(port) : null;
    return blocker ?? (port.first && super.release(port, occasion));
  }

  override prepare(port: Port, kind: Kind, cause: Cause): Cause | null {
    if (kind !== Kind.Next) return cause;
    if (port.rank !== 0) {
      // It was let go first, but a join in the inner has added to it. The switch comes next.
      return this.isOutrun(port, cause) ? null : this.answer(cause);
    }
    // The new inner must not go back behind what the old one has delivered.
    const taken = this.trail.extend(cause);
    if (this.feed.sink !== null) this.letGo(cause);
    this.started = cause;
    this.startedIn = ctx.turn;
    this.projecting = true;
    ctx.view = this.viewFor(port, cause);
    return taken;
  }

  /** Whatever its inner has on the way comes out with the gaps that it owes. */
  override pull(demand: Demand): void {
    const { gaps } = this;
    if (gaps === null || demand.lack === null || this.startedIn !== ctx.turn)
      return super.pull(demand);
    super.pull(demand.derive(demand.mode, (theirs) => demand.admits(withGaps(theirs, gaps))));
  }

  /** The next output stands in for all that the old inner will now never deliver. */
  private letGo(cause: Cause): void {
    const { inner } = this;
    const isOwing = this.startedIn === ctx.turn && !this.answered;
    let gaps = isOwing ? joinGaps(this.gaps, gapsOf(this.started)) : null;
    if (inner?.intake.firstFeed) {
      const cone = new Cone();
      inner.intake.collect(cone);
      gaps = joinGaps(gaps, new Set(cone.fill().sources));
    }
    if (inner?.first) gaps = joinGaps(gaps, gapsOf(inner.last!.cause));
    this.gaps = joinGaps(gaps, cause.gaps);
    this.former = this.startedIn === ctx.turn ? joinGaps(this.former, gaps) : gaps;
    this.answered = false;
  }

  private answer(cause: Cause): Cause {
    const { started } = this;
    let gaps = this.startedIn === ctx.turn ? this.gaps : null;
    // A first answer that is later than the outer value stands in for the one in step with that.
    const isFirst = !this.answered && this.startedIn === ctx.turn && this.feed.sink !== null;
    if (isFirst && isAhead(cause, started)) gaps = joinGaps(gaps, gapsOf(started));
    this.gaps = null;
    this.answered = true;
    return withGaps(this.trail.extend(cause), gaps);
  }
}

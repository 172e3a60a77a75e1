import type { Subscriber } from 'rxjs';
import { Id, NO_CAUSE, Trait, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { IDLE, type Feed } from '../../core/feed';
import { Kind } from '../../core/notification';
import { atTurnEnd } from '../../core/turn';
import { unsettle } from '../horizon';
import type { Entry, Handler, Port } from '../port';
import { answered, ANY_GAP, gapsOf, holding, isAhead, withGaps } from '../versions';
import { debtorOf } from './debtor';
import { isSupplied, leadOf, Output, supplierOf, withoutSupplier } from './outputs';
import { WriteOrderGate } from './write-order-gate';

/** An operator has put off a value. For the rest of the turn, an inner's replay waits for such. */
export function noteQueue(): void {
  if (!ctx.hasQueued) atTurnEnd(() => (ctx.hasQueued = false));
  ctx.hasQueued = true;
}

/**
 * Settles ties as `merge` does, and is otherwise no more in the way than a stock operator: it holds
 * a value only if a rival may go before it. For `mergeMap`, `zip` and their like.
 */
export class EagerGate extends WriteOrderGate {
  /** The operator whose outputs its inputs are, if there is one. */
  protected supplier: number = Id.None;
  /** The operator whose new stream has led to its subscription, and so is no input of its. */
  private readonly parent = supplierOf(ctx.cause);
  /** Its operator runs one inner at a time. */
  isExclusive = false;
  /** The values that it is passing on, one inside another. */
  private passes = 0;
  /** The place among them of the first that has come inside an earlier value of the same port. */
  private followsFrom = 0;
  /** The same, where that earlier value has yet to come out of the operators. */
  private inLineFrom = 0;
  /** It is passing on what a stock fan-out has emitted in the body of a batch. */
  private isInBatch = false;
  private outer: Port | null = null;
  /** The turn in which its supplier's outputs may reach it out of their order. */
  private lateIn = -1;
  /** The turn in which its last inner was started. */
  protected startedIn = -1;
  /** The number of the last write before that. */
  private startedAfter = 0;
  override queued: Cause[] | null = null;

  override input<T>(rank: number, handler: Handler<T>, parent?: Subscriber<never>): Port {
    const port = super.input(rank, handler, parent);
    if (rank === 0) this.outer = port;
    else this.startedIn = ctx.turn;
    this.startedAfter = port.answersUpTo = ctx.writes;
    if (ctx.latest !== 0 && this.passing !== null) port.starter = this.feed.carried;
    // An inner can wait for a replay.
    if (this.isAnsweringNobody()) port.intake.defers = true;
    return port;
  }

  /** The answer of an inner that starts the next one, from a queue, is no answer to a subscriber. */
  private isAnsweringNobody(): boolean {
    const { passing, outer } = this;
    return passing !== null && (!passing.subscribing || outer?.subscribing === false);
  }

  /** In a turn of one write, with no pull and no window, `receive` has nothing to add. */
  override isOrdinary(port: Port): boolean {
    if (ctx.latest !== 0 || ctx.pulls !== 0 || ctx.cause.traits & Trait.Several) return false;
    const isLate = port.connectingAt !== IDLE && !port.subscribing;
    return this.supplier === Id.None && !isLate && !this.isForeign(port) && this.inputs.isIdle();
  }

  /** Between turns nothing ties with a value. That is the way of a recursion, so it takes one frame. */
  override receive(port: Port, kind: Kind, value: unknown): void {
    if (kind !== Kind.Next || !this.isBetweenTurns(port)) return this.accept(port, kind, value);
    const { passing } = port.feed.inputs;
    port.feed.inputs.passing = port;
    try {
      port.handler.next(value as never);
    } catch (error) {
      port.feed.threw(error);
    } finally {
      port.feed.inputs.passing = passing;
    }
    this.performRest();
  }

  private isBetweenTurns(port: Port): boolean {
    const isQuiet = !ctx.inTurn && !ctx.batching && ctx.latest === 0 && !this.isInBatch;
    return isQuiet && port.first === null && port.starter === null && ctx.cause === NO_CAUSE;
  }

  /** An inner's answer follows from the value that has started it. */
  private causeOfArrival(port: Port, cause: Cause): Cause {
    const { feed, starter } = port;
    port.starter = null;
    if (ctx.latest === 0 || feed.sink === null) return cause;
    const isLate = starter !== null && this.isLateAnswer(port, starter, cause);
    if (!isLate && !this.isAnswer(port, cause)) return cause;
    const outer = this.queued?.length ? this.outer!.intake : this.outer?.unfinished;
    return answered(starter ?? feed.carried, cause, outer);
  }

  /** An inner that has had to wait answers after its subscription, or with a write made meanwhile. */
  private isLateAnswer(port: Port, starter: Cause, cause: Cause): boolean {
    if (starter.tie !== cause.tie) return cause.order <= port.answersUpTo;
    if (port.connectingAt !== IDLE) return !(starter.traits & Trait.Several);
    return port.answersUpTo !== 0 || !(cause.traits & Trait.Several || isAhead(cause, starter));
  }

  private accept(port: Port, kind: Kind, value: unknown): void {
    const { cause } = ctx;
    ctx.cause = this.causeOfArrival(port, cause);
    try {
      if (port.rank === 0) this.noteSupplier();
      if (port.first === null && this.isForeign(port)) this.passForeign(port, kind, value);
      else if (this.cannotWait(port)) port.pass(kind, value, ctx.cause);
      else if (this.isClearInPull(port)) this.passInPull(port, kind, value);
      else if (this.supplier === Id.None) super.receive(port, kind, value);
      else this.receiveSupplied(port, kind, value);
    } finally {
      ctx.cause = cause;
    }
  }

  /** A new window is subscribed at once, and a starting inner is heard. Later values wait in order. */
  private cannotWait(port: Port): boolean {
    const isPulled = this.inputs.pullingAt === ctx.level;
    if (port.first !== null || isPulled || this.feed.busyAt === IDLE) return false;
    const isWindow = port.rank === 0 && supplierOf(ctx.cause) !== Id.None;
    return isWindow || (!port.subscribing && this.isAnswer(port, ctx.cause));
  }

  private isClearInPull(port: Port): boolean {
    const { holding, pullingAt } = this.inputs;
    const isIdle = holding.length === 0 && this.feed.busyAt === IDLE;
    return pullingAt === ctx.level && isIdle && this.isClear(port, ctx.cause);
  }

  /** Were it held to the end of the pull, a `take` downstream could not stop its source. */
  private passInPull(port: Port, kind: Kind, value: unknown): void {
    this.inputs.pullingAt = IDLE;
    port.pass(kind, value, ctx.cause);
    this.inputs.pullingAt = ctx.level;
    this.feed.wake();
  }

  /**
   * The operator queues the outer value that it has just been given. If the inner is delivering, or
   * has just been started, it may complete in this turn. So joins wait for the value.
   */
  noteQueued(): Cause | null {
    if (!ctx.inTurn || (this.passes < 2 && this.startedIn !== ctx.turn)) return null;
    // As on RxJS, a window or a group that has been queued has missed its events.
    if (isSupplied(ctx.cause, this.supplier)) return null;
    if (this.queued === null) atTurnEnd(() => (this.queued = null));
    (this.queued ??= []).push(ctx.cause);
    noteQueue();
    unsettle();
    return ctx.cause;
  }

  /** Has the operator take up a queued value. It keeps its cause, unless a later write has freed it. */
  resume(cause: Cause | null, start: () => void): void {
    const { feed, queued } = this;
    if (cause === null || queued?.[0] !== cause) return start();
    queued.shift();
    const [{ cause: outer, view }, { carried }] = [ctx, feed];
    if ((cause.tie - outer.tie || cause.order - outer.order) < 0) {
      if (outer.order > this.startedAfter) return start();
      cause = answered(cause, holding(outer, cause));
    }
    ctx.cause = feed.carried = cause;
    ctx.view = null;
    if (queued.length !== 0) this.markQueued(cause);
    try {
      start();
    } finally {
      ctx.cause = outer;
      ctx.view = view;
      feed.carried = carried;
    }
  }

  private markQueued(cause: Cause): void {
    ctx.marking = cause;
    this.feed.mark();
  }

  /** What an inner gives later may be the next event of the batch. It is an answer only if one is owed. */
  private forgetStarter(port: Port | null): void {
    if (!port?.starter || port.connectingAt !== IDLE) return;
    if (port.answersUpTo !== 0 && debtorOf(port) === null) port.answersUpTo = 0;
    if (port.answersUpTo === 0 && port.starter.traits & Trait.Several) port.starter = null;
  }

  /** Once it has held an output of its supplier, the others may come out of their order. */
  private receiveSupplied(port: Port, kind: Kind, value: unknown): void {
    const { cause } = ctx;
    super.receive(port, kind, value);
    if (port.last?.cause !== cause) return;
    this.lateIn = ctx.turn;
    // The news of a window stands for all the values that the window gets meanwhile.
    if (port.rank === 0) port.last.cause = withGaps(cause, ANY_GAP);
  }

  /** Whether an inner that is being subscribed gives this value, and no later write has brought it. */
  private isAnswer(port: Port, { tie }: Cause): boolean {
    const isStarting = port.rank !== 0 && port.connectingAt !== IDLE && this.feed.busyAt !== IDLE;
    return isStarting && (port.subscribing || tie <= this.feed.carried.tie);
  }

  protected noteSupplier(): void {
    const { cause } = ctx;
    const supplier = supplierOf(cause);
    if (supplier !== Id.None && supplier !== this.parent) this.supplier = supplier;
    // A join in the window before this one may still be holding a value.
    if (ctx.latest !== 0 && cause instanceof Output && cause.opens === 'window')
      this.lateIn = ctx.turn;
  }

  /** Whether a timer, a stock subject or their like has brought the value. That ties with nothing. */
  protected isForeign(port: Port): boolean {
    if (!ctx.inTurn || ctx.batching) return true;
    return ctx.route === port.intake ? this.isInBatch : !port.intake.isFed();
  }

  private passForeign(port: Port, kind: Kind, value: unknown): void {
    const { isInBatch, passing } = this;
    const { batching } = ctx;
    // What an inner answers belongs to the batch as well, so that joins downstream wait for its end.
    this.isInBatch = ctx.batching = batching || (isInBatch && ctx.route === port.intake);
    try {
      this.inputs.passing = port;
      if (ctx.inTurn) port.pass(kind, value, ctx.cause);
      else this.feed.hand(kind, value);
    } finally {
      this.inputs.passing = passing;
      this.isInBatch = isInBatch;
      ctx.batching = batching;
    }
    this.performRest();
  }

  private performRest(): void {
    const hasMore = this.feed.waiters !== null || this.inputs.holding.length !== 0;
    if (hasMore && this.feed.busyAt === IDLE) this.perform();
  }

  /**
   * A push brings the writes of a batch, and the events of a fan-out, in their order. So only in a
   * pull can a later input have an earlier value, and thousands of inners need not ask each other.
   */
  override rivalsOf(port: Port, cause: Cause): number {
    if (ctx.pulls !== 0 || ctx.place !== null) return super.rivalsOf(port, cause);
    if (!isSupplied(cause, this.supplier)) return port.rank;
    return this.lateIn === ctx.turn ? Infinity : 0;
  }

  protected override precedes(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    const lead = this.lateIn === ctx.turn ? leadOf(theirs, ours, this.supplier) : 0;
    return lead === 0 ? super.precedes(rival, theirs, port, ours) : lead > 0;
  }

  /** Windows and groups have the values of one stream, which stay in their order. */
  protected override letsBy(cause: Cause, blocker: Feed): boolean {
    return this.supplier === Id.None && super.letsBy(cause, blocker);
  }

  /** An outer value is still on its way while its inner answers. */
  protected override isBehind(port: Port, cause: Cause): boolean {
    if (port.passes !== 0) return this.staysBehind(cause);
    // So is an earlier event of the same fan-out, whichever inner has brought it.
    if (port.rank === 0 || this.feed.busyAt === IDLE) return false;
    const isNextOutput = this.passing!.rank !== 0 && isSupplied(cause, this.supplier);
    return isNextOutput || isAhead(cause, this.feed.carried);
  }

  /** So what the inner of a later value answers stays behind as well. */
  override isInLine(): boolean {
    return this.inLineFrom !== 0;
  }

  protected override waitsAt(port: Port, entry: Entry): boolean {
    if (port.silent) return false;
    // While an inner is being subscribed, it is the operator's to drop or queue a new outer value.
    const { newest } = this.inputs;
    const isStarting = port.rank === 0 && newest !== port && newest!.connectingAt !== IDLE;
    if (isStarting && (this.isExclusive || newest!.intake.tapping !== 0)) {
      return this.feed.wouldReenter(entry.cause);
    }
    if (this.isBehind(port, entry.cause)) return this.feed.mustWait(entry.kind, entry.cause);
    return super.waitsAt(port, entry);
  }

  /** Unlike a `merge`, it leaves the cause as a stock operator would. */
  override prepare(port: Port, kind: Kind, cause: Cause, _value: unknown): Cause {
    if (this.inLineFrom === 0 && this.isBehind(port, cause)) {
      this.followsFrom ||= this.passes;
      if (this.feed.isTravelling()) this.inLineFrom = this.passes;
    }
    if (port.rank !== 0 && kind === Kind.Next) cause = withoutSupplier(cause, this.supplier);
    // The inner of an earlier value may answer after this one.
    if (this.followsFrom !== 0 && this.feed.sink !== null) cause = withGaps(cause, gapsOf(cause));
    // While it was idle, a pull may have found nothing to wait for.
    if (this.queued?.length) this.markQueued(this.queued[0]);
    this.passes++;
    port.passes++;
    return cause;
  }

  override passed(port: Port): void {
    port.passes--;
    if (this.followsFrom === --this.passes) this.followsFrom = 0;
    if (this.inLineFrom === this.passes) this.inLineFrom = 0;
    this.forgetStarter(port.feed.inputs.newest);
  }
}

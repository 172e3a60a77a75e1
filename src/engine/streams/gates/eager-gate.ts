import { Id, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { IDLE } from '../../core/feed';
import { Kind } from '../../core/notification';
import { Gate } from '../gate';
import type { Entry, Port } from '../port';
import { isAhead } from '../versions';
import { isSupplied, supplierOf, withoutSupplier } from './outputs';
import { WriteOrderGate } from './write-order-gate';

/**
 * Settles ties as `merge` does, and is otherwise no more in the way than a stock operator: it holds
 * a value only if a rival may go before it. For `mergeMap`, `audit`, `zip` and their like.
 */
export class EagerGate extends WriteOrderGate {
  /** The operator whose outputs its inputs are, if there is one. */
  protected supplier: number = Id.None;
  /** Its operator runs one inner at a time. */
  isExclusive = false;
  /** The ports whose values it is passing on, one inside another. */
  private readonly open: Port[] = [];
  /** One of them has come inside an earlier value of the same port. */
  private isFollowing = false;
  /** It is passing on what a stock fan-out has emitted in the body of a batch. */
  private isInBatch = false;

  override receive(port: Port, kind: Kind, value: unknown): void {
    const { inputs } = this;
    if (port.rank === 0) this.noteSupplier();
    if (port.first === null && this.isForeign(port)) return this.passForeign(port, kind, value);
    const isPulled = inputs.pullingAt === ctx.level;
    // A new window is subscribed at once. Its values then wait here, in their order.
    const isWindow = port.rank === 0 && port.first === null && supplierOf(ctx.cause) !== Id.None;
    if (isWindow && !isPulled && this.busyAt !== IDLE)
      return this.pass(port, kind, value, ctx.cause);
    const isIdle = inputs.holding.length === 0 && this.busyAt === IDLE;
    if (!isPulled || !isIdle || !this.isClear(port, ctx.cause)) {
      return super.receive(port, kind, value);
    }
    // Were it held to the end of the pull, a `take` downstream could not stop its source.
    inputs.pullingAt = IDLE;
    this.pass(port, kind, value, ctx.cause);
    inputs.pullingAt = ctx.level;
    this.wake();
  }

  protected noteSupplier(): void {
    this.supplier = supplierOf(ctx.cause) || this.supplier;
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
      if (ctx.inTurn) this.pass(port, kind, value, ctx.cause);
      else this.hand(kind, value);
    } finally {
      this.inputs.passing = passing;
      this.isInBatch = isInBatch;
      ctx.batching = batching;
    }
    const hasMore = this.waiters !== null || this.inputs.holding.length !== 0;
    if (hasMore && this.busyAt === IDLE) this.perform();
  }

  /**
   * A push brings the writes of a batch, and the events of a fan-out, in their order. So only in a
   * pull can a later input have an earlier value, and thousands of inners need not ask each other.
   */
  protected override rivalsOf(port: Port, cause: Cause): number {
    if (ctx.pulls !== 0 || ctx.place !== null) return super.rivalsOf(port, cause);
    return isSupplied(cause, this.supplier) ? 0 : port.rank;
  }

  /** An outer value is still on its way while its inner answers. */
  private isBehind(port: Port, cause: Cause): boolean {
    if (this.open.includes(port)) return this.staysBehind(cause);
    // So is an earlier event of the same fan-out, whichever inner has brought it.
    return port.rank !== 0 && this.busyAt !== IDLE && isAhead(cause, this.carried);
  }

  /** So what the inner of a later value answers stays behind as well. */
  protected override isInLine(): boolean {
    return this.isFollowing;
  }

  protected override waitsAt(port: Port, entry: Entry): boolean {
    if (port.silent) return false;
    // While an inner is being subscribed, it is the operator's to drop or queue a new outer value.
    const { newest } = this.inputs;
    const isStarting = port.rank === 0 && newest !== port && newest!.connectingAt !== IDLE;
    if (isStarting && (this.isExclusive || newest!.intake.tapping !== 0)) {
      return this.wouldReenter(entry.cause);
    }
    if (this.isBehind(port, entry.cause)) return this.mustWait(entry.kind, entry.cause);
    return super.waitsAt(port, entry);
  }

  protected override pass(port: Port, kind: Kind, value: unknown, cause: Cause): void {
    if (port.rank !== 0 && kind === Kind.Next) cause = withoutSupplier(cause, this.supplier);
    const { isFollowing } = this;
    this.isFollowing ||= this.isBehind(port, cause);
    this.open.push(port);
    try {
      // Unlike a `merge`, it leaves the cause as a stock operator would.
      Gate.prototype['pass'].call(this, port, kind, value, cause);
    } finally {
      this.open.pop();
      this.isFollowing = isFollowing;
    }
  }
}

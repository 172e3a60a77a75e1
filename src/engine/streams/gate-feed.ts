import { Subscriber } from 'rxjs';
import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import { IDLE } from '../core/feed';
import type { Cone } from '../core/habits';
import { Kind } from '../core/notification';
import type { Demand } from './demand';
import type { Gate } from './gate';
import { Occasion } from './occasion';
import { Inputs } from './inputs';
import type { Handler, Port } from './port';
import { StreamFeed } from './stream-feed';

/**
 * A gate as the graph sees it. Gates have many classes, and V8 is slow to make and to read objects
 * of any of many. So the state of every gate is here, in one class, and the gate has the rules.
 */
export class GateFeed extends StreamFeed {
  readonly inputs = new Inputs();
  /** Its gate has `isOrdinary` and `passed`. */
  readonly screens: boolean;
  isPlain = false;
  /** A second way out, beside its subscriber. */
  branch: StreamFeed | null = null;
  /** Counts the places that it has given out, for values that come when it is next performed. */
  places = 0;
  /** The cause of the last value that a stock fan-out has handed it in a batch. */
  round: Cause | null = null;

  /** @param operator The name of the join, for diagnostics. */
  constructor(
    readonly gate: Gate,
    readonly out: Subscriber<never>,
    readonly operator: string,
  ) {
    super(out, true);
    this.screens = gate.isOrdinary !== undefined;
  }

  /** A value has been passed on as it came. Others may have come meanwhile. */
  goOn(): void {
    if (this.busyAt === IDLE && (this.inputs.holding.length !== 0 || this.waiters !== null)) {
      this.gate.flushInTurn(Occasion.Due);
    }
  }

  /** Whether it is about to end, so that a value with `cause` takes in no more than what is due. */
  isLastCall(cause: Cause): boolean {
    return cause.tie < this.endsAt && this.busyAt === IDLE;
  }

  override hand(kind: Kind, value: unknown): void {
    try {
      if (kind === Kind.Next) this.handlerOf(kind).next(value as never);
      else if (kind === Kind.Error) this.handlerOf(kind).error!(value);
      else this.handlerOf(kind).complete!();
    } catch (error) {
      this.threwAt(kind, error);
    }
    if (kind !== Kind.Next) this.retire(kind);
  }

  /** An end that the join does not handle goes to its subscriber. */
  private handlerOf(kind: Kind): Handler<never> {
    const { handler } = this.inputs.passing!;
    return kind === Kind.Next || (kind === Kind.Error ? handler.error : handler.complete)
      ? handler
      : this.out;
  }

  /** Nothing but a teardown throws out of an end that is only passed on. */
  private threwAt(kind: Kind, error: unknown): void {
    const isPassedOn = kind === Kind.Error || this.handlerOf(kind) instanceof Subscriber;
    if (kind !== Kind.Next && isPassedOn) this.inputs.passing!.intake.throwBack(error);
    else this.threw(error);
  }

  private retire(kind: Kind): void {
    const { handler, intake } = this.inputs.passing!;
    try {
      intake.unsubscribe();
    } catch (error) {
      return intake.throwBack(error);
    }
    try {
      if (kind === Kind.Complete) handler.afterComplete?.();
    } catch (error) {
      this.threw(error);
    }
  }

  /** What a projector throws ends the stream. */
  override threw(error: unknown): void {
    try {
      this.out.error(error);
    } catch (teardownError) {
      super.threw(teardownError);
    }
  }

  /** An inner that has just given a value may be about to complete, which frees the queue. */
  override wake(): void {
    const { route } = ctx;
    const isInner = route instanceof StreamFeed && route.sink?.receiver.gate === this.gate;
    if (isInner && this.waiters !== null && this.gate.queued?.length) route.afterwards(this);
    else super.wake();
  }

  override mark(): void {
    super.mark();
    if (this.branch !== null) this.gate.markBranches();
  }

  override expose(): void {
    if (this.inputs.exposed) return;
    this.inputs.exposed = true;
    super.expose();
  }

  override settle(): boolean {
    const { inputs } = this;
    if (!inputs.isIdle() || this.branch !== null) return false;
    if (this.hasValueOut() || inputs.mayGet(null, Infinity)) return false;
    this.marked = false;
    return true;
  }

  isPending(): boolean {
    return this.inputs.holding.length !== 0 || this.isTravelling();
  }

  collect(cone: Cone): void {
    const chosen = (cone.via as Port[] | null)?.find(({ feed }) => feed === this);
    if (chosen) return chosen.intake.collect(cone);
    // A search for what a value holds leaves out the inputs that only steer.
    const skipsSilent = cone.via !== undefined && !this.gate.keepsLatest;
    if (cone.via !== undefined) this.gate.collectFormer?.(cone);
    for (let port = this.inputs.newest; port !== null; port = port.older) {
      if (!(skipsSilent && port.silent)) port.intake.collect(cone);
    }
  }

  perform(): void {
    this.gate.perform();
  }

  pull(demand: Demand): void {
    this.gate.pull(demand);
  }

  protected override isInLine(cause: Cause): boolean {
    return this.gate.isInLine(cause);
  }

  override isTravelling(): boolean {
    return this.busyAt !== IDLE && (this.gate.isCarrying ?? super.isTravelling());
  }

  /** A gate that tells by itself has served its branches by now, and speaks of the next value. */
  protected override wasTravelling(): boolean {
    return this.gate.isCarrying === undefined && super.isTravelling();
  }

  protected override causesOut(): readonly Cause[] {
    const { queued } = this.gate;
    return queued?.length ? [...super.causesOut(), ...queued] : super.causesOut();
  }
}

/**
 * A join that has *branches* beside its subscriber: `groupBy`, and the `window…` operators.
 *
 *     source ─ port ─ gate ┬ subscriber   hears of each new branch
 *                          ├ branch ─ hub
 *                          └ branch ─ hub
 */
import type { Observer, Subscriber } from 'rxjs';
import { Id, type Cause } from '../../core/cause';
import { ctx, isClearToDeliver } from '../../core/context';
import { IDLE } from '../../core/feed';
import { Kind, notify } from '../../core/notification';
import { atTurnEnd, withinTurn } from '../../core/turn';
import { Branch } from '../branch';
import { Mode, type Demand } from '../demand';
import type { Hub } from '../hub';
import type { Entry, Port } from '../port';
import { newSource } from '../timeline';
import { EagerGate, noteQueue } from './eager-gate';
import { isSupplied, Output } from './outputs';

/** A value of the source, on its way to the branches. */
interface Broadcast {
  readonly value: unknown;
  readonly cause: Cause;
  /** Those that are yet to get it. */
  readonly owed: Set<Limb>;
}

export class BranchingGate extends EagerGate {
  readonly limbs = new Set<Limb>();
  private readonly unmarked = new Set<Limb>();
  private newest: Limb | null = null;
  private broadcast: Broadcast | null = null;
  /** The value of the source that it is passing on has yet to reach a branch. */
  override isCarrying = false;
  /** It is closing a window or announcing a stream. Until that is done, a value would reach nobody. */
  private isChanging = false;
  private pulledBy: Demand | null = null;
  /** What to go back to after each value that it is passing on. */
  private readonly interrupted: { broadcast: Broadcast | null; isCarrying: boolean }[] = [];

  /**
   * @param sourceRank The rank of the input whose values go to the branches.
   * @param broadcasts Whether each of those values goes to all that are open.
   */
  constructor(
    out: Subscriber<never>,
    operator: string,
    private readonly sourceRank: number,
    private readonly broadcasts: boolean,
  ) {
    super(out, operator);
    // The duration of a group may follow from that group.
    this.supplier = Id.Any - newSource();
  }

  /** Opens a branch. What the returned observer is given goes to `subject`, and keeps its cause. */
  branchTo<T>(subject: Observer<T>, hub: Hub): Observer<T> {
    const limb = (this.newest = new Limb(this, subject as Observer<unknown>, hub));
    this.limbs.add(limb);
    if (!limb.marked) this.unmarked.add(limb);
    const end = (kind: Kind, error?: unknown): void => {
      this.limbs.delete(limb);
      this.unmarked.delete(limb);
      this.serve(limb);
      this.change(this.broadcasts, limb, kind, error);
    };
    return {
      next: (value) => this.give(limb, value),
      error: (error) => end(Kind.Error, error),
      complete: () => end(Kind.Complete),
    };
  }

  /** Gives its subscriber `stream`, which stands for the newest branch. */
  announce(stream: unknown): void {
    const limb = this.newest;
    this.newest = null;
    this.change(true, this.out, Kind.Next, stream);
    const mayBeHeld = ctx.pulls !== 0 || limb?.hub.subscribers === 0;
    if (limb !== null && ctx.route === this.feed && mayBeHeld) limb.keepEvents();
  }

  private change(holdsUp: boolean, to: Observer<never>, kind: Kind, value: unknown): void {
    const { isChanging } = this;
    this.isChanging = holdsUp && this.feed.busyAt !== IDLE;
    try {
      this.emit(to, kind, value);
    } finally {
      this.isChanging = isChanging;
    }
  }

  /** Hands `to` one notification, as the next of its outputs. */
  emit(to: Observer<never>, kind: Kind, value?: unknown): void {
    const { cause } = ctx;
    // What a timer makes it emit is in no turn. A new stream still says whose it is.
    const isStream = to === this.out && kind === Kind.Next;
    const opens = !isStream ? null : this.broadcasts ? 'window' : 'group';
    if (ctx.route === this.feed || isStream) ctx.cause = new Output(this.supplier, cause, opens);
    try {
      notify(to, kind, value as never);
    } finally {
      ctx.cause = cause;
    }
  }

  private give(limb: Limb, value: unknown): void {
    this.isCarrying = false;
    if (this.broadcasts) this.serve(limb);
    else this.emit(limb, Kind.Next, value);
  }

  /** Overlapping windows get a value as one output, so that a join of them takes it in as one. */
  private serve(limb: Limb, demand?: Demand): void {
    const { broadcast } = this;
    if (!broadcast?.owed.has(limb) || demand?.admits(broadcast.cause) === false) return;
    if (demand !== undefined && !limb.mayDeliver(demand)) return;
    broadcast.owed.delete(limb);
    const { cause } = ctx;
    ctx.cause = broadcast.cause;
    try {
      limb.next(broadcast.value);
    } finally {
      ctx.cause = cause;
    }
  }

  /** Like any fan-out of ours, it makes a turn of each value that comes outside one. */
  override receive(port: Port, kind: Kind, value: unknown): void {
    if (ctx.batching || isClearToDeliver()) super.receive(port, kind, value);
    else withinTurn(() => super.receive(port, kind, value));
  }

  override isOrdinary(): boolean {
    return false;
  }

  protected override noteSupplier(): void {}

  protected override isForeign(): boolean {
    return false;
  }

  override prepare(port: Port, kind: Kind, cause: Cause, value: unknown): Cause {
    const { broadcast, isCarrying } = this;
    // Inside an earlier value, the windows that still lack that one get it first.
    for (const limb of broadcast?.owed ?? []) this.serve(limb);
    this.interrupted.push({ broadcast, isCarrying });
    this.isCarrying = kind === Kind.Next && port.rank === this.sourceRank;
    if (this.isCarrying && this.broadcasts) {
      this.broadcast = {
        value,
        cause: new Output(this.supplier, cause),
        owed: new Set(this.limbs),
      };
      ctx.marking = cause;
      if (this.limbs.size > 1) this.markBranches();
    }
    return super.prepare(port, kind, cause, value);
  }

  override passed(port: Port): void {
    super.passed(port);
    ({ broadcast: this.broadcast, isCarrying: this.isCarrying } = this.interrupted.pop()!);
  }

  protected override waitsAt(port: Port, entry: Entry): boolean {
    if (!this.isChanging || port.rank !== this.sourceRank) return super.waitsAt(port, entry);
    noteQueue();
    return true;
  }

  override markBranches(): void {
    for (const limb of this.unmarked) {
      this.unmarked.delete(limb);
      limb.mark();
    }
  }

  override pull(demand: Demand): void {
    if (this.inputs.pullingAt === ctx.level) return;
    // For whoever acts on one of its outputs, all that are to come are later events.
    const takes = demand.mode !== Mode.Look && demand.prober === null;
    if (takes && isSupplied(demand.cause, this.supplier)) return;
    // A join inside one group must not look through the inputs of all the others.
    const looksBack = demand.mode === Mode.Look && this.feed.busyAt === ctx.level;
    if (looksBack && this.passing?.rank === this.sourceRank) {
      if (this.passing.holds(demand)) demand.block(this.feed);
      else if (!this.feed.blocks(demand)) this.inputs.pull(this.passing, demand);
      return;
    }
    super.pull(demand);
    if (this.feed.marked) this.feed.mark();
  }

  /** A join wants what `limb` has to come. One pull may come here through every branch. */
  pullFor(limb: Limb, demand: Demand): void {
    this.serve(limb, demand);
    // A branch that leads back to the gate, as a group's duration does, must not keep it marked.
    const hasComeRound = this.inputs.pullingAt === ctx.level;
    if (!hasComeRound && this.feed.marked && this.pulledBy !== demand) {
      this.pull(demand);
      this.pulledBy = this.feed.marked ? demand : null;
    }
    if ((this.feed.marked && !hasComeRound) || this.broadcast?.owed.has(limb)) return;
    limb.marked = false;
    if (this.limbs.has(limb)) this.unmarked.add(limb);
  }

  /** Groups go on after the subscriber of `groupBy` has left, for as long as its source does. */
  override end(): void {
    if (this.inputs.newest !== null) return;
    super.end();
    this.limbs.clear();
    this.unmarked.clear();
  }
}

/** One of the branches that are open side by side. */
class Limb extends Branch<unknown> {
  declare readonly gate: BranchingGate;

  constructor(
    gate: BranchingGate,
    subject: Observer<unknown>,
    readonly hub: Hub,
  ) {
    super(gate, subject, hub);
  }

  override pull(demand: Demand): void {
    this.gate.pullFor(this, demand);
  }

  /** A pull that only looks waits for the gate instead. */
  mayDeliver(demand: Demand): boolean {
    if (demand.mode === Mode.Look) demand.block(this.gate.feed);
    return demand.mode !== Mode.Look;
  }

  /**
   * A join downstream may hold the news of this branch while its first events come. The hub keeps
   * them for the turn, and whoever subscribes in answer to that news gets them as later events.
   */
  keepEvents(): void {
    const { hub } = this;
    hub.stragglers++;
    atTurnEnd(() => {
      hub.stragglers--;
      hub.finish();
    });
  }
}

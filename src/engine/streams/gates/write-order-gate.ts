import { Trait, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { IDLE, type Feed } from '../../core/feed';
import type { Kind } from '../../core/notification';
import { Demand, Mode, nothing } from '../demand';
import type { Port } from '../port';
import { causeLike, gapsOf, isAhead, withGaps } from '../versions';
import { isBlockedEcho } from '../waiting';
import { isTie, RankedGate } from './ranked-gate';

/** In a tie the earlier write goes first, and within one write the lower rank: `merge`, `race`. */
export class WriteOrderGate extends RankedGate {
  override rivalsOf(port: Port, cause: Cause): number {
    // Only a batch or a signal makes a tie of several writes. Within one write, rank decides.
    const isOneWrite = !(cause.traits & (Trait.Batched | Trait.Signal)) && !port.feed.inputs.isOpen;
    return ctx.latest === 0 || isOneWrite ? super.rivalsOf(port, cause) : Infinity;
  }

  /**
   * The value that it is passing on has led to this pull. What else it has comes after that value,
   * and the operator, or the input that gave it, may be in the middle of its work.
   */
  override pull(demand: Demand): void {
    const takes = demand.mode === Mode.Take || demand.mode === Mode.TakeIn;
    const isOwnPull = takes && this.feed.busyAt === ctx.level;
    const isWrittenFrom = demand.mode === Mode.TakeIn && this.feed.busyAt !== IDLE;
    if (!isOwnPull && !isWrittenFrom) return super.pull(demand);
    if (this.feed.blocks(demand)) return;
    if (isOwnPull) {
      demand.refused ??= demand.cause;
    } else {
      // Its value has led to a write by hand, which does not wait for what that value has overtaken.
      const rest = new Demand(demand.mode, demand.cause, demand.wants, demand.lack);
      super.pull(rest);
      if (rest.blocker !== null || rest.refused !== null) demand.refused ??= demand.cause;
    }
    // What is due has to be waited for all the same, and so has what goes before another event.
    const { carried } = this.feed;
    const isOther =
      isAhead(demand.cause, carried) || (ctx.stuck !== 0 && demand.cause.tie < carried.tie);
    const waits = isOwnPull && demand.mode === Mode.Take && isOther;
    if (demand.lack === null && !waits) return;
    super.pull(demand.derive(Mode.Peek, waits ? demand.wants : nothing));
  }

  /** As on RxJS, an echo overtakes: its writer's flag would be down by the time of its turn. */
  protected override letsBy(cause: Cause, blocker: Feed): boolean {
    return isBlockedEcho(this.feed, cause, blocker);
  }

  /** The same event of a fan-out, or a later one, stays behind as well, whichever input brings it. */
  protected override isBehind(port: Port, cause: Cause, passing: Port | null): boolean {
    if (passing === null || passing === port) return super.isBehind(port, cause, passing);
    return this.isSequel(cause);
  }

  /** Nor does an earlier event take the place of the pulled one for which it makes way. */
  protected override keepsPlace(theirs: Cause, ours: Cause): boolean {
    return (ctx.place !== null && isAhead(ours, theirs)) || super.keepsPlace(theirs, ours);
  }

  protected override wins(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    return isTie(theirs, ours) && (theirs.order - ours.order || rival.rank - port.rank) < 0;
  }

  override prepare(port: Port, _kind: Kind, cause: Cause, _value: unknown): Cause {
    if (ctx.latest !== 0 && this.feed.sink !== null) {
      const overtakes = this.passing !== null && this.passing !== port;
      const traits = (port.subscribing ? 0 : Trait.Merged) | (overtakes ? Trait.Overtaking : 0);
      const before = cause.traits & Trait.Merged ? (cause.via ?? []) : [];
      // A replay overtakes what an open batch has written to the inputs before it.
      const maySkip = port.subscribing ? port.rank !== 0 : this.overtakesStuck(port, cause);
      cause = maySkip ? withGaps(cause, gapsOf(cause)) : causeLike(cause);
      cause.traits |= traits;
      cause.via = [...before, port];
    }
    return cause;
  }

  /** Whether an earlier event of the same fan-out is between operators on another input. */
  private overtakesStuck(port: Port, cause: Cause): boolean {
    if (ctx.stuck === 0) return false;
    const demand = new Demand(Mode.Look, cause, (theirs) => isAhead(cause, theirs));
    this.inputs.pullOthers(port, demand);
    return demand.blocker !== null;
  }
}

/** Gates for operators that do not pass on every outer value. */
import { NO_CAUSE, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { IDLE, type Feed } from '../../core/feed';
import type { Kind } from '../../core/notification';
import type { Demand } from '../demand';
import type { Occasion } from '../occasion';
import type { Port } from '../port';
import { answered, gapsOf, hasEarlier, holding, Trail, withGaps } from '../versions';
import { debtorOf } from './debtor';
import { EagerGate } from './eager-gate';
import { leavesClosing } from './toggles';

const NO_SOURCE = -1;

/** Another input makes it emit what it has kept of the source's values: `audit`, `bufferWhen`. */
export class KeepingGate extends EagerGate {
  protected readonly sourceRank: number = 0;
  private readonly taken = new Trail();
  private source: Port | null = null;

  /** The source's earlier event of the same fan-out goes first, unless a write by hand is overtaking it. */
  protected override precedes(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    const isEarlier = rival.rank === this.sourceRank && ctx.stuck === 0 && hasEarlier(theirs, ours);
    return isEarlier || super.precedes(rival, theirs, port, ours);
  }

  /** An echo that overtook the source's value would bring out a stale one. */
  protected override letsBy(): boolean {
    return false;
  }

  override prepare(port: Port, kind: Kind, cause: Cause, value: unknown): Cause {
    const { sourceRank } = this;
    if (port.rank === sourceRank) this.source = port;
    const taken = port.rank === sourceRank ? this.taken.extend(cause) : this.taken.get();
    if (port.rank > sourceRank && taken !== NO_CAUSE && ctx.latest !== 0) {
      // It stands in for the values that it has replaced.
      cause = withGaps(
        answered(taken, holding(cause, taken), this.source!.unfinished),
        gapsOf(taken),
      );
    }
    return super.prepare(port, kind, cause, value);
  }
}

/** The openings are its first input: `bufferToggle`. */
export class TogglingGate extends KeepingGate {
  protected override readonly sourceRank = 1;

  protected override demandOf(rival: Port, port: Port, cause: Cause): Demand | null {
    return leavesClosing(rival, port) ? null : super.demandOf(rival, port, cause);
  }
}

/**
 * While an inner runs, outer values are dropped: `exhaustMap`. But an inner whose answer
 * is put off may end with that answer, so outer values wait until it has come.
 */
export class ExhaustingGate extends KeepingGate {
  protected override readonly sourceRank: number = NO_SOURCE;
  override isExclusive = true;
  /** The inner whose answer is put off, and the feed that was last found to have that. */
  private owing: Port | null = null;
  private debtor: Feed | null = null;

  override passed(port: Port): void {
    super.passed(port);
    const { newest } = this.inputs;
    if (this.owing !== null || port.rank !== 0 || newest === port || !ctx.inTurn) return;
    if (newest?.intake.arrivals !== 0 || this.startedIn !== ctx.turn) return;
    this.debtor = debtorOf(newest);
    if (this.debtor !== null) this.owing = newest;
  }

  /** The feed that has yet to bring the answer, or to finish bringing it. */
  private awaited(): Feed | null {
    const { owing, debtor } = this;
    if (owing === null || (debtor !== null && debtor.busyAt !== IDLE)) return debtor;
    this.debtor = owing.intake.closed || owing.intake.arrivals !== 0 ? null : debtorOf(owing);
    if (this.debtor === null && owing.first === null) this.owing = null;
    return this.debtor;
  }

  override isClear(port: Port, cause: Cause): boolean {
    return (port.rank !== 0 || this.awaited() === null) && super.isClear(port, cause);
  }

  protected override demandOf(rival: Port, port: Port, cause: Cause): Demand | null {
    return port === this.owing ? null : super.demandOf(rival, port, cause);
  }

  protected override release(port: Port, occasion: Occasion): Feed | null {
    const debtor = port.rank === 0 ? this.awaited() : null;
    if (debtor !== null) return debtor;
    return super.release(port.rank === 0 && this.owing?.first ? this.owing : port, occasion);
  }
}

/** It may keep the last of those values: `throttle`. */
export class ThrottlingGate extends ExhaustingGate {
  protected override readonly sourceRank = 0;
}

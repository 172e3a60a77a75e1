import { MIXED, Trait, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import type { Feed } from '../../core/feed';
import { Kind } from '../../core/notification';
import { Demand, Mode } from '../demand';
import { hasLedHere } from '../intake';
import type { Port } from '../port';
import { isAhead, outrun } from '../versions';
import { PRESENT } from '../view';
import { RankedGate } from './ranked-gate';

/**
 * A gate whose input of rank 0 asks the others for their values.
 *
 * It gets the latest ones, unless it has a later event of the same fan-out behind it. Then it gets
 * those that are in step with it:
 *
 *     n.next(99)      the gate holds 99, and finds 10 behind it
 *       n.next(10)    it joins 99 with the others as of 99, and then 10 with the latest
 */
export class SteppingGate extends RankedGate {
  private foreseen: Cause | null = null;

  /** Whether a write may have been made since one of those behind `cause`. */
  protected isOvertaken(cause: Cause): boolean {
    if (ctx.latest === 0) return false;
    return (
      ctx.latest > cause.tie || cause.instant === MIXED || (cause.traits & Trait.Outdated) !== 0
    );
  }

  override isPrivate(port: Port): boolean {
    return port.silent;
  }

  /** An inner that has just been subscribed in step with its outer value stays so. */
  private inherits(port: Port): boolean {
    return port.subscribing && ctx.view !== null && ctx.view !== PRESENT;
  }

  /** Finds out whether `port` has a later event to come. Returns a feed that has to return first. */
  protected probe(port: Port): Feed | null {
    const { cause } = port.first!;
    if (!this.isOvertaken(cause) || !port.intake.marked) return null;
    if (this.inherits(port) || successorOf(port, cause) !== null) return null;
    let sighted: Cause | null = null;
    const isLater = (theirs: Cause): boolean => {
      const isOwnTie = theirs.tie === cause.tie && !(cause.traits & Trait.Outdated);
      if (isOwnTie || successorOf(port, cause) !== null || !isAhead(theirs, cause)) return false;
      sighted = theirs;
      return true;
    };
    const demand = new Demand(Mode.Peek, cause, isLater);
    demand.prober = port.intake;
    this.inputs.pull(port, demand);
    // Its place may come while the gate is still passing on the value before it.
    if (port.last?.isDue() === false) port.last.place!.feed.afterwards(this.feed);
    const { blocker } = demand;
    if (blocker === null || successorOf(port, cause) !== null) return null;
    if (hasLedHere(blocker)) return blocker;
    // One that is held up between operators is taken to be coming.
    this.foreseen = sighted;
    return null;
  }

  /** What a value of `port` with `cause` sees. */
  protected viewFor(port: Port, cause: Cause): Cause {
    if (this.inherits(port)) return ctx.view!;
    const next = successorOf(port, cause) ?? this.foreseen;
    this.foreseen = null;
    return next === null ? PRESENT : outrun(cause, [next, port.last?.cause ?? next]);
  }
}

function successorOf({ first }: Port, cause: Cause): Cause | null {
  for (let entry = first; entry?.kind === Kind.Next; entry = entry.next) {
    if (isAhead(entry.cause, cause)) return entry.cause;
  }
  return null;
}

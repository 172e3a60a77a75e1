import { Id, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import type { Feed } from '../../core/feed';
import { Kind } from '../../core/notification';
import { Demand, Mode } from '../demand';
import { Occasion } from '../occasion';
import type { Entry, Port } from '../port';
import { answered, holding, isAhead, lackOf, Trail } from '../versions';
import { isHidden, PRESENT, withView } from '../view';
import { canHurry, hurryWritersAbove, isBlockedEcho } from '../waiting';
import { SteppingGate } from './stepping-gate';

/** The input of rank 0 sees all that the others have for it: `withLatestFrom`. */
export class LatestGate extends SteppingGate {
  override readonly keepsLatest = true;
  /** What the other inputs have taken in. */
  private readonly trail = new Trail();
  /** The echo that it is releasing without waiting. */
  private echo: Entry | null = null;

  override rivalsOf(port: Port): number {
    return port.rank === 0 ? Infinity : 0;
  }

  /** The source is subscribed last. */
  private get source(): Port | null {
    const { newest } = this.inputs;
    return newest?.rank === 0 ? newest : null;
  }

  override isClear(port: Port, cause: Cause): boolean {
    if (port.rank === 0) return !canHurry() && super.isClear(port, cause);
    return cause.instant === 0 || !this.inputs.mayGet(port, 1);
  }

  protected override nextDue(demand: Demand | null): Port | null {
    const port = super.nextDue(demand);
    const { source } = this;
    if (port === null || port === source || !source?.first) return port;
    // The source's value may need the one that this replaces, and keeps its own place.
    return source.hasDue() || (demand !== null && source.first.isReleased(demand)) ? source : null;
  }

  protected override release(port: Port, occasion: Occasion): Feed | null {
    const { cause, kind } = port.first!;
    if (port.rank === 0) {
      if (occasion === Occasion.Arrival || occasion === Occasion.Replay)
        hurryWritersAbove(this.feed);
      if (port.first?.cause !== cause) return null;
      if (occasion !== Occasion.Replay && this.waitsAt(port, port.first!)) return this.feed;
      const blocker =
        this.isOvertaken(cause) && this.hasChoice(port, cause) ? this.probe(port) : null;
      if (blocker !== null || port.first === null) return blocker;
      const own = this.viewFor(port, cause);
      // If it is pulled for a value that has to stay in step, so must its result.
      const view = own === PRESENT && occasion === Occasion.Needed ? (ctx.view ?? own) : own;
      return withView(view, () => this.releaseSource(port, occasion));
    }
    const canWait = occasion <= Occasion.Due && kind === Kind.Next;
    return (canWait && this.lookBehind(cause)) || super.release(port, occasion);
  }

  private releaseSource(port: Port, occasion: Occasion): Feed | null {
    const entry = port.first!;
    const blocker = super.release(port, occasion);
    if (port.first !== entry || !isBlockedEcho(this.feed, entry.cause, blocker)) return blocker;
    // An echo waits only for what is due.
    this.echo = entry;
    try {
      return super.release(port, occasion);
    } finally {
      this.echo = null;
    }
  }

  /** Whether another input has more than one value to choose from. */
  private hasChoice(source: Port, cause: Cause): boolean {
    const { inputs } = this;
    const demand = new Demand(Mode.Look, cause);
    demand.prober = this;
    inputs.pullOthers(source, demand);
    return demand.blocker !== null || inputs.holding.some((port) => port !== source);
  }

  /** An earlier value that is on its way to the source may need the value that `cause` replaces. */
  private lookBehind(cause: Cause): Feed | null {
    const { source } = this;
    if (!source?.intake.marked) return null;
    const demand = new Demand(Mode.Look, cause, (theirs) => isAhead(cause, theirs));
    this.inputs.pull(source, demand);
    return demand.blocker;
  }

  protected override demandOf(_rival: Port, port: Port, cause: Cause): Demand | null {
    if (port.rank !== 0) return null;
    const isEcho = this.echo !== null && this.echo === port.first;
    const takesAll = !isEcho && !this.feed.isLastCall(cause);
    const wants = (theirs: Cause): boolean => takesAll && !isHidden(theirs, cause);
    return new Demand(Mode.TakeIn, cause, wants, lackOf(this.trail.get(), cause));
  }

  /** The cause of the result for a value of the source. */
  private withOthers({ unfinished }: Port, cause: Cause): Cause {
    const others = this.trail.get();
    const both = holding(cause, others);
    const areApart =
      cause.source !== others.source && cause.source !== Id.None && others.source !== Id.None;
    return areApart && !unfinished ? both : answered(cause, both, unfinished);
  }

  override prepare(port: Port, _kind: Kind, cause: Cause): Cause {
    if (port.rank !== 0) return this.trail.extend(cause);
    if (ctx.view !== null && !port.subscribing) ctx.view = null;
    return port.feed.sink === null ? cause : this.withOthers(port, cause);
  }
}

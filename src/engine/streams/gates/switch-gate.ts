import type { Subscriber } from 'rxjs';
import { bitOf, FIRST_WRITE, Trait, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { IDLE, type Feed } from '../../core/feed';
import { Cone } from '../../core/habits';
import { Kind } from '../../core/notification';
import type { View } from '../../core/view';
import { Demand, Mode } from '../demand';
import { isTie, Occasion } from '../gate';
import { stuck } from '../nested';
import type { Entry, Handler, Port } from '../port';
import { copyOf, isAhead, standingIn, widened, PRESENT, reaches, Trail } from '../steps';
import { StreamFeed } from '../stream-feed';
import { mayStaleReplay } from './stale-replay';
import { SteppingGate } from './stepping-gate';

/** The outer input, of rank 0, ends and starts the inner one: `switchMap`. */
export class SwitchGate extends SteppingGate {
  /** The cause of the outer value that has started the inner input. */
  private started: Cause = FIRST_WRITE;
  private readonly trail = new Trail();
  /** An outer value is being passed on, and has yet to start its inner. */
  private projecting = false;

  override input<T>(rank: number, handler: Handler<T>, parent?: Subscriber<never>): Port {
    this.projecting = false;
    return super.input(rank, handler, parent);
  }

  private get inner(): Port | null {
    const { newest } = this.inputs;
    return newest?.rank === 1 ? newest : null;
  }

  private get isSubscribing(): boolean {
    return (this.inner?.connectingAt ?? IDLE) !== IDLE;
  }

  /** An inner that is ended while it is being subscribed has no say. */
  protected override pullRivals(port: Port, cause: Cause, view: View): Feed | null {
    return port.rank === 0 && this.isSubscribing ? null : super.pullRivals(port, cause, view);
  }

  protected override guardsAgainst(): boolean {
    return true;
  }

  /** The outer input goes first with any write that the inner value has taken in. */
  protected override wins(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    if (rival.rank !== 0) return false;
    const overlaps = overlap(theirs, ours);
    if (port.connectingAt !== ctx.level) return overlaps || isTie(theirs, ours);
    // A replay belongs to the value that asked for it, unless it is too new for that value.
    const { started } = this;
    const mayBeNext = isAhead(theirs.steps, started.steps) || theirs.traits & Trait.Signal;
    if (mayBeNext && reaches(ours.steps, started.steps)) return true;
    return overlaps && (theirs.until > started.until || (started.traits & Trait.Lagging) !== 0);
  }

  /** While it subscribes an inner, a new outer value ends that inner at once, as in RxJS. */
  protected override waitsAt(port: Port, entry: Entry): boolean {
    if (port.rank !== 0) return super.waitsAt(port, entry);
    const { kind, cause } = entry;
    return this.passing === port && (this.isSubscribing || !this.projecting)
      ? this.wouldReenter(cause)
      : this.mustWait(kind, cause);
  }

  protected override isClear(port: Port, cause: Cause): boolean {
    return (
      (port.rank !== 0 || (!this.isOvertaken(cause) && !cause.steps && stuck.length === 0)) &&
      super.isClear(port, cause)
    );
  }

  protected override release(port: Port, occasion: Occasion): Feed | null {
    if (port.rank !== 0) return super.release(port, occasion);
    const blocker = this.stuckBefore(port.first!.cause) ?? this.peek(port);
    if (port.first === null || (blocker !== null && occasion !== Occasion.Replay)) return blocker;
    const { view } = ctx;
    ctx.view = widened(this.viewAt(port), this.trail.get());
    try {
      return super.release(port, occasion, ctx.view);
    } finally {
      ctx.view = view;
    }
  }

  /** If this write is stuck between operators on its way to a replay, that replay would be stale. */
  private stuckBefore(cause: Cause): Feed | null {
    // The same goes for a write that an earlier switch has yet to hear of.
    const above =
      cause.traits & Trait.Lagging && stuck.length !== 0 ? new Cone().add(this).fill().feeds : null;
    for (const feed of stuck) {
      if (feed !== this && above?.includes(feed)) return feed;
      if (!(feed instanceof StreamFeed) || !mayStaleReplay(feed, this, this.inner)) continue;
      const look = new Demand(Mode.Look, cause, PRESENT, (theirs) => overlap(theirs, cause));
      feed.pull(look);
      if (look.blocker !== null) return feed;
    }
    return null;
  }

  protected override pass(port: Port, kind: Kind, value: unknown, cause: Cause): void {
    if (kind === Kind.Next) {
      if (port.rank === 0) this.projecting = true;
      cause = port.rank === 0 ? this.starting(cause) : this.passingOn(port, cause);
    }
    super.pass(port, kind, value, cause);
  }

  /** The new inner stands in for what the old one will now never deliver. */
  private starting(cause: Cause): Cause {
    const { inner } = this;
    if (inner !== null) {
      const skip = (skipped: Cause): void => void (cause = standingIn(cause, skipped));
      if (!this.isSubscribing) {
        if (inner.clearingFor !== null) skip(inner.clearingFor);
      } else if (inner.intake.arrivals === 0) {
        skip(this.started);
      }
      if (inner.first !== null && inner.first.cause.since < cause.since) skip(inner.first.cause);
      this.lookBehind(inner, cause, skip);
    }
    this.started = cause;
    // The new inner must not go back behind what the old one has delivered.
    const until = this.trail.get()?.until ?? 0;
    return cause.steps !== null && until > cause.until ? copyOf(cause, { until }) : cause;
  }

  private passingOn(port: Port, cause: Cause): Cause {
    const outer = port.older;
    const held = outer?.first ? outer.first.cause.until < cause.since : false;
    const lags = held || (outer !== null && this.lookBehind(outer, cause) !== null);
    return this.trail.extend(
      lags ? copyOf(cause, { traits: cause.traits | Trait.Lagging }) : cause,
    );
  }
}

/** The bits of the instants from `since` to `until`. */
function newsOf({ since, until, taken }: Cause): number {
  return since === until ? bitOf(since) : taken;
}

/** Whether `ours` has taken in a write of which `theirs` brings news. */
function overlap(theirs: Cause, ours: Cause): boolean {
  return (ours.taken & newsOf(theirs)) !== 0 && theirs.since <= ours.until;
}

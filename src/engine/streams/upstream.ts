import { Cause, Trait } from '../core/cause';
import { ctx } from '../core/context';
import type { Kind } from '../core/notification';
import { withinTurn } from '../core/turn';
import type { Demand } from './demand';
import { unsettle } from './horizon';
import type { Hub } from './hub';
import { beforeWriteReturns } from './nested';
import { causeLike, isAhead, lackOf, withTraits } from './versions';

/** Makes `hub` ready for values that are relayed to it. */
export function giveUpstream(hub: Hub): Hub {
  hub.upstream ??= new Upstream(hub);
  return hub;
}

/** The side of a share's hub that faces its source. It outlasts each run of that source. */
export class Upstream {
  /** The hub's taps belong to the subscription that feeds it, so a pull does not hold its events back. */
  live = false;
  /** While it is being connected, the last write before that. Those have no later place to wait for. */
  connectingAfter = -1;
  /** The turn in which its events have begun to carry its own versions. All later ones of that turn do. */
  private steppedIn = -1;
  private pulledBy: Demand | null = null;
  private pulledAt = 0;
  private settling = false;

  constructor(private readonly hub: Hub) {}

  relayInTurn(kind: Kind, value: unknown): void {
    withinTurn(() => this.relay(kind, value) && this.hub.push(this.hub.written));
  }

  /** Logs a value from upstream, which keeps its cause. Returns whether it is to be pushed now. */
  relay(kind: Kind, value: unknown): boolean {
    const { hub } = this;
    const isAnswer = ctx.cause.order <= this.connectingAfter;
    // Whoever connects it counts on an answer, so no join may wait for a value that replaces this.
    const cause = isAnswer ? withTraits(ctx.cause, ctx.cause.traits & ~Trait.Replaced) : ctx.cause;
    const previous = hub.written > hub.pushed ? hub.eventAt(hub.written) : null;
    if (previous?.cause.tie === cause.tie && this.steppedIn !== ctx.turn) {
      // One write has brought several events, and its taps may now read them at different times.
      if (!isAhead(cause, previous.cause)) this.steppedIn = ctx.turn;
      if (this.steppedIn === ctx.turn) previous.cause = this.stamp(previous.cause);
    }
    const stepped = this.steppedIn === ctx.turn ? this.stamp(cause) : cause;
    const event = hub.append(kind, value, stepped, true);
    if (ctx.place === null || this.live || isAnswer) return true;
    // Only the tap that is being pulled gets it now.
    unsettle();
    const { feed, index } = (event.place = ctx.place);
    if (feed.served < index) feed.afterwards(event);
    else beforeWriteReturns(event);
    return false;
  }

  /** `cause`, with a new version of the hub. */
  private stamp(cause: Cause): Cause {
    const stamped = causeLike(cause, [cause, new Cause(this.hub.id, ++ctx.writes, 0, 0, 0)]);
    stamped.traits |= Trait.Several;
    return stamped;
  }

  /** A share may feed itself. Such a round is left to a pull. */
  settle(): boolean {
    if (this.settling) return false;
    this.settling = true;
    const isSettled = this.hub.intake!.settle();
    this.settling = false;
    return isSettled;
  }

  /** Has upstream deliver into the log. One pull may come here by many ways, and does so once. */
  pull(demand: Demand): void {
    if (!this.hub.isMarked() || (this.pulledBy === demand && this.pulledAt === ctx.writes)) return;
    this.pulledBy = demand;
    this.pulledAt = ctx.writes;
    if (demand.isForInner && this.isPushing(demand.cause)) this.pullOtherWrites(demand);
    else this.hub.intake!.pull(demand);
    this.pulledBy = this.hub.isMarked() ? demand : null;
  }

  private isPushing({ tie }: Cause): boolean {
    const event = this.hub.pushed < this.hub.written ? this.hub.eventAt(this.hub.pushed + 1) : null;
    return event?.place === null && event.cause.tie === tie;
  }

  /** The switch acts on the event that is being pushed, so the next ones are no news to it yet. */
  private pullOtherWrites(demand: Demand): void {
    const { cause } = demand;
    const pushing = this.hub.causeAt(this.hub.pushed + 1);
    const wants = (theirs: Cause): boolean =>
      (theirs.tie !== cause.tie || isAhead(theirs, pushing)) && demand.admits(theirs);
    this.hub.intake!.pull(demand.derive(demand.mode, wants, lackOf(pushing, cause)));
  }
}

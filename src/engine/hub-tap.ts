import type { Subscriber } from 'rxjs';
import type { Cause } from './cause';
import { ctx } from './context';
import type { Demand } from './feed';
import type { Hub, Queued } from './hub';
import type { Kind } from './notification';
import { Tap } from './tap';

/** A subscription to a hub. The taps of a hub form a linked list, so leaving is O(1). */
export class HubTap extends Tap {
  previous: HubTap | null = null;
  next: HubTap | null = null;
  /** The queued event that it last pulled, to spare the next pull a search. */
  private cursor: Queued | null = null;

  /** @param seen The number of the last event that it got, or that came before it. */
  constructor(
    private readonly hub: Hub,
    subscriber: Subscriber<never>,
    public seen: number,
  ) {
    super(subscriber);
  }

  /** The push of event number `index` has reached this tap. */
  receive(index: number, kind: Kind, value: unknown): void {
    if (this.seen < index) {
      if (this.sink !== null) this.obeyGuards();
      this.take(index, kind, value);
    }
    if (this.owed !== null) this.payOwed();
  }

  /** A guard may have pulled this very event, hence the second look at `seen`. */
  private take(index: number, kind: Kind, value: unknown): void {
    if (this.seen >= index) return;
    this.seen = index;
    this.deliver(kind, value);
    if (this.writes !== null) this.hub.leadsOn = true;
  }

  settle(demand: Demand): void {
    if (this.busy) return this.block();
    const { hub } = this;
    if (hub.marked) {
      this.obeyGuards();
      if (this.subscriber !== null) hub.settle(demand);
    }
    if (this.seen < hub.pushed) {
      if (!demand.admits(hub.cause)) return;
      this.pullAhead(hub.pushed, hub.kind, hub.value, hub.cause);
    }
    if (hub.firstQueued !== null && !this.pullQueued(demand)) return;
    if (!hub.marked || this.subscriber === null) this.marked = false;
  }

  /** Returns false if some event has to wait. */
  private pullQueued(demand: Demand): boolean {
    const { hub } = this;
    const { inFlight } = hub;
    for (let event = this.nextQueued(); event !== null; event = this.nextQueued()) {
      const { index, kind, value, cause } = event;
      const tooEarly = inFlight >= 0 && index > inFlight;
      if (tooEarly || event.fedBack || !event.published || !demand.admits(cause)) return false;
      this.cursor = event;
      hub.inFlight = index;
      try {
        this.pullAhead(index, kind, value, cause);
      } finally {
        hub.inFlight = inFlight;
      }
    }
    return true;
  }

  private nextQueued(): Queued | null {
    if (this.subscriber === null) return null;
    const { cursor, hub } = this;
    let event = cursor !== null && cursor.index > hub.pushed ? cursor : hub.firstQueued;
    while (event !== null && event.index <= this.seen) event = event.next;
    return event;
  }

  private pullAhead(index: number, kind: Kind, value: unknown, cause: Cause): void {
    const { cause: outerCause, lead } = ctx;
    ctx.cause = cause;
    ctx.lead = this;
    this.obeyGuards();
    this.take(index, kind, value);
    ctx.cause = outerCause;
    ctx.lead = lead;
  }

  rewindTo(index: number): void {
    this.seen = Math.min(this.seen, index);
    this.cursor = null;
  }

  override reset(): void {
    super.reset();
    this.cursor = this.owed = null;
  }

  unsubscribe(): void {
    if (this.subscriber === null) return;
    this.subscriber = this.writes = null;
    this.hub.remove(this);
  }
}

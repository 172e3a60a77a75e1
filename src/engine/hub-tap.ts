import type { Subscriber } from 'rxjs';
import type { Cause } from './cause';
import { ctx } from './context';
import { marks, type Demand } from './feed';
import type { Hub } from './hub';
import { isContended } from './lazy-marks';
import type { Kind } from './notification';
import type { Queued } from './queued';
import { Tap } from './tap';

/** The `inFlight` of a hub that is not delivering. */
export const IDLE = -1;

/** A subscription to a hub. The taps of a hub form a linked list, so leaving is O(1). */
export class HubTap extends Tap {
  private previous: HubTap | null = null;
  next: HubTap | null = null;
  /** The queued event that it last pulled, to spare the next pull a search. */
  private cursor: Queued | null = null;

  /** @param seen The number of the last event that it got, or that came before it. */
  constructor(
    readonly hub: Hub,
    subscriber: Subscriber<never>,
    public seen: number,
  ) {
    super(subscriber);
  }

  join(): void {
    const { hub } = this;
    this.previous = hub.lastTap;
    if (hub.lastTap === null) hub.firstTap = this;
    else hub.lastTap.next = this;
    hub.lastTap = this;
    if (this.feed.sink === null) return;
    hub.leadsOn = true;
    marks.shape++;
    if (!hub.feed.marked && this.seen === hub.written) return;
    ctx.marking = hub.feed.marked ? hub.feed.markedBy : (this.nextQueued()?.cause ?? null);
    this.feed.mark();
  }

  override unsubscribe(): void {
    if (this.subscriber === null) return;
    super.unsubscribe();
    const { hub, previous, next } = this;
    if (previous === null) hub.firstTap = next;
    else previous.next = next;
    if (next === null) hub.lastTap = previous;
    else next.previous = previous;
    this.previous = null;
    // A push may be standing on this tap, and has to find its way on.
    if (hub.inFlight === IDLE) this.next = null;
  }

  /** The push of event number `index` has reached this tap. */
  receive(index: number, kind: Kind, value: unknown): void {
    if (this.seen >= index) return this.passBy(index);
    this.take(index, kind, value);
    if (this.owed !== null) this.payOwed();
    const { feed, hub } = this;
    if (feed.marked && !feed.busy && hub.firstQueued === null && !hub.feed.marked) feed.done();
  }

  /** It was pulled ahead, or it joined during this push. */
  private passBy(index: number): void {
    if (this.seen === index) this.cursor = null;
    if (this.owed !== null) this.payOwed();
  }

  writesByHand(): void {
    this.hub.leadsOn = true;
  }

  private take(index: number, kind: Kind, value: unknown): void {
    const { feed } = this;
    if (feed.sink !== null && isContended()) {
      feed.obeyGuards();
      // A guard may have pulled this very event.
      if (this.seen >= index) return;
    }
    this.seen = index;
    this.deliver(kind, value);
  }

  settle(demand: Demand): void {
    const { hub, feed } = this;
    if (feed.busy) return feed.block();
    if (hub.feed.marked) {
      feed.obeyGuards();
      if (this.subscriber !== null) hub.settle(demand);
    }
    if (this.seen < hub.pushed) {
      if (!demand.admits(hub.cause)) return;
      this.pullAhead(hub.pushed, hub.kind, hub.value, hub.cause);
    }
    if (hub.firstQueued !== null && !this.pullQueued(demand)) return;
    if (!hub.feed.marked || this.subscriber === null) feed.unmark();
  }

  /** Returns false if some event has to wait. */
  private pullQueued(demand: Demand): boolean {
    const { hub } = this;
    const { inFlight } = hub;
    for (let event = this.nextQueued(); event !== null; event = this.nextQueued()) {
      const { index, kind, value, cause } = event;
      const tooEarly = inFlight !== IDLE && index > inFlight;
      if (tooEarly || event.fedBack || !event.published || !demand.admits(cause)) return false;
      this.cursor = event;
      hub.inFlight = index;
      const restore = hub.memory?.stepBackTo?.(event);
      try {
        this.pullAhead(index, kind, value, cause);
      } finally {
        hub.inFlight = inFlight;
        restore?.();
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
    try {
      this.take(index, kind, value);
    } finally {
      ctx.cause = outerCause;
      ctx.lead = lead;
    }
  }

  /** The events after number `index` have been taken back. */
  rewindTo(index: number): void {
    this.seen = Math.min(this.seen, index);
    this.cursor = null;
  }
}

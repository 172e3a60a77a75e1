/**
 * The fan-out behind every subject and shared stream.
 *
 * Events are numbered. A *push* takes one event to every tap, in the order of subscription. Each
 * tap knows the last event that it got, so a join can pull its own taps ahead, and the push then
 * passes them by. An event that cannot be pushed at once waits in the queue.
 */
import type { Observer, Subscriber } from 'rxjs';
import { bridgeHalves } from './bridge';
import { atStep, FIRST_WRITE, newCause, type Cause } from './cause';
import { ctx, isEnclosed, isolated } from './context';
import { isInStep, upToNow, wholeTurn } from './demand';
import type { Demand } from './feed';
import { Target } from './habits';
import { HubTap } from './hub-tap';
import { reopenInlets } from './inlet';
import { Kind } from './notification';
import { schedule, unstage, type StreamJob } from './staging';
import { admitFeedback, atTurnEnd, finishTurn, turn, withinTurn } from './turn';

bridgeHalves();

const IDLE = -1;

/** An event in a hub's queue. */
export class Queued implements StreamJob {
  published = false;
  next: Queued | null = null;

  constructor(
    private hub: Hub | null,
    readonly index: number,
    readonly kind: Kind,
    readonly value: unknown,
    public cause: Cause,
    /** Written while the hub was delivering. It is never pulled ahead. */
    readonly fedBack: boolean,
  ) {}

  publish(): void {
    this.published = true;
    if (!this.fedBack) this.hub?.markTaps(this.cause);
  }

  perform(): void {
    this.hub?.pushThrough(this.index);
  }

  /** Its transaction has failed. */
  cancel(): void {
    this.hub = null;
  }
}

export class Hub extends Target {
  firstTap: HubTap | null = null;
  private lastTap: HubTap | null = null;
  /** Some tap has led to a junction, so a write has something to mark. */
  leadsOn = false;
  /** The number of the last event written, and of the last whose push has begun. */
  private written = 0;
  pushed = 0;
  /** The number of the event that is being delivered, further up the call stack. */
  inFlight = IDLE;
  /** The event that is being pushed. */
  kind = Kind.Next;
  value: unknown = undefined;
  cause = FIRST_WRITE;
  firstQueued: Queued | null = null;
  private lastQueued: Queued | null = null;
  /** The error or completion, once it has been written. */
  private ending: { index: number; kind: Kind; value: unknown } | null = null;
  /** The next `send` passes on a value from upstream, and is no new write. */
  relaying = false;
  private visitedBy = 0;

  /** @param face What users know this hub as: its subject, for one. */
  constructor(readonly face: object) {
    super(null);
  }

  /** Whether a new subscriber is given earlier values. */
  protected get replays(): boolean {
    return false;
  }

  /** Called for each value as its push begins. */
  protected record(_index: number, _value: unknown, _cause: Cause): void {}

  /** Called for each value that has to wait in the queue. */
  protected recordQueued(_event: Queued): void {}

  /** Whether a value written in a batch replaces the one before it. */
  protected get keepsLatest(): boolean {
    return false;
  }

  /** The values to replay. `passed` are those in the queue that the new subscriber will not get. */
  protected replay(_passed: readonly unknown[], _ended: boolean): readonly unknown[] {
    return [];
  }

  send(kind: Kind, value: unknown): void {
    const relayed = this.relaying;
    this.relaying = false;
    if (ctx.inTurn || isEnclosed()) return this.sendNested(kind, value, relayed);
    ctx.inTurn = true;
    try {
      this.pushNew(kind, value, FIRST_WRITE);
    } finally {
      ctx.inTurn = false;
      if (turn.pending) finishTurn(!relayed);
    }
  }

  private sendNested(kind: Kind, value: unknown, relayed: boolean): void {
    if (!relayed) this.noteWriter();
    if (this.inFlight !== IDLE) {
      if (relayed && kind !== Kind.Next && this.firstQueued === null) this.endNow(kind, value);
      else if (kind !== Kind.Next || admitFeedback(this.face))
        this.enqueue(kind, value, newCause());
    } else if (relayed ? ctx.batching : ctx.depth !== 0) {
      this.enqueue(kind, value, newCause());
    } else if (!ctx.inTurn && ctx.depth === 0) {
      this.relaying = relayed;
      isolated(() => this.send(kind, value));
    } else if (relayed && (ctx.lead !== null || this.pulls !== 0) && !this.connecting) {
      // Only the join that is pulling gets it now.
      const event = this.enqueue(kind, value, ctx.cause, true);
      if (ctx.lead !== null) (ctx.lead.owed ??= []).push(event);
    } else if (!relayed && this.firstQueued !== null) {
      this.enqueue(kind, value, newCause());
    } else {
      const cause = relayed ? ctx.cause : newCause(ctx.cause);
      if (isEnclosed()) withinTurn(() => this.pushInTurn(kind, value, cause));
      else this.pushInTurn(kind, value, cause);
    }
  }

  /**
   * A subscriber has ended the source of this shared stream. That was no write to the hub, so the
   * end comes at once, as in RxJS, but the present value reaches everyone first.
   */
  private endNow(kind: Kind, value: unknown): void {
    withinTurn(() => {
      for (let tap = this.firstTap; tap !== null; tap = tap.next) {
        tap.receive(this.pushed, this.kind, this.value);
      }
      this.pushNew(kind, value, ctx.cause);
    });
  }

  private pushInTurn(kind: Kind, value: unknown, cause: Cause): void {
    if (this.firstQueued !== null) this.pushThrough(this.written);
    if (this.firstQueued !== null) this.enqueue(kind, value, cause);
    else this.pushNew(kind, value, cause);
    if (this.firstQueued !== null) this.pushFeedback();
  }

  private pushNew(kind: Kind, value: unknown, cause: Cause): void {
    const index = ++this.written;
    if (kind !== Kind.Next) this.ending = { index, kind, value };
    this.push(index, kind, value, cause);
  }

  /** When a nested write or subscription returns, what was fed back to it has been delivered. */
  private pushFeedback(): void {
    while (this.firstQueued?.fedBack && this.firstQueued.published && this.inFlight === IDLE) {
      this.pushThrough(this.firstQueued.index);
    }
  }

  private enqueue(kind: Kind, value: unknown, cause: Cause, atOnce = false): Queued {
    const previous = this.lastQueued;
    const index = ++this.written;
    const event = new Queued(this, index, kind, value, cause, this.inFlight !== IDLE);
    if (ctx.undo !== null) ctx.undo.push(this.canceller(event, previous));
    if (previous === null) this.firstQueued = event;
    else previous.next = event;
    this.lastQueued = event;
    if (kind !== Kind.Next) this.ending = { index, kind, value };
    if (previous !== null && !event.fedBack) {
      if (this.keepsLatest && kind === Kind.Next && !previous.published) {
        previous.cause = { ...previous.cause, replaced: true };
      }
      if (!previous.cause.steps?.has(this))
        previous.cause = atStep(previous.cause, this, index - 1);
      const repeat = cause.repeat || !(atOnce || previous.cause.replaced);
      event.cause = { ...atStep(event.cause, this, index), repeat };
    }
    schedule(event);
    if (atOnce && !event.published) event.publish();
    if (kind === Kind.Next) this.recordQueued(event);
    return event;
  }

  private canceller(event: Queued, previous: Queued | null): () => void {
    const { ending } = this;
    const cause = previous?.cause;
    return () => {
      event.cancel();
      this.ending = ending;
      // A replay to a subscriber made in the transaction may have pushed it already.
      if (this.lastQueued !== event) return;
      this.written--;
      this.lastQueued = this.firstQueued === event ? (this.firstQueued = null) : previous;
      if (previous !== null) Object.assign(previous, { next: null, cause });
      for (let tap = this.firstTap; tap !== null; tap = tap.next) tap.rewindTo(this.written);
    };
  }

  /** Pushes the queued events up to number `index`. */
  pushThrough(index: number): void {
    let event: Queued | null;
    while (this.inFlight === IDLE && (event = this.firstQueued) !== null && event.index <= index) {
      if ((this.firstQueued = event.next) === null) this.lastQueued = null;
      ctx.marking = event.cause;
      reopenInlets();
      this.push(event.index, event.kind, event.value, event.cause);
    }
  }

  private push(index: number, kind: Kind, value: unknown, cause: Cause): void {
    this.pushed = index;
    if (kind === Kind.Next) this.record(index, value, cause);
    let tap = this.firstTap;
    if (tap === null) return;
    // A lone tap is served before anything can ask for it.
    if (this.leadsOn && tap.next !== null) this.markTaps(cause);
    const { cause: outerCause, lead } = ctx;
    ctx.cause = this.cause = cause;
    const { inFlight } = this;
    ctx.lead = null;
    this.inFlight = index;
    this.kind = kind;
    this.value = value;
    try {
      // A tap that joins meanwhile counts this event as seen.
      for (; tap !== null; tap = tap.next) tap.receive(index, kind, value);
    } finally {
      this.inFlight = inFlight;
      this.value = undefined;
      ctx.cause = outerCause;
      ctx.lead = lead;
    }
  }

  markTaps(cause: Cause | null): void {
    if (!this.leadsOn) return;
    ctx.marking = cause;
    for (let tap = this.firstTap; tap !== null; tap = tap.next) {
      if (tap.sink !== null || tap.writes !== null) tap.mark();
    }
  }

  override mark(): void {
    if (this.marked) return;
    super.mark();
    this.markTaps(ctx.marking);
  }

  /** A hub that is delivering pulls nothing: its present event comes before any later one. */
  override settle(demand: Demand): void {
    if (this.inFlight !== IDLE || this.visitedBy === demand.pullId) return;
    this.visitedBy = demand.pullId;
    super.settle(demand);
    this.visitedBy = demand.pullId;
  }

  /** Pulls what a subscriber that joins now has to count as past. */
  settleForNewcomer(): void {
    // A shared stream moves ahead of its batch only where its replay would otherwise be stale.
    if (ctx.depth !== 0 && ctx.undo === null && this.replays && this.isConnected) unstage(false);
    if (this.marked) withinTurn(() => this.settle(this.replays ? wholeTurn() : upToNow()));
  }

  /** Some stream is subscribed on this hub's behalf. */
  isConnected = false;
  /** That is happening now. What it emits meanwhile has no later place in the turn to wait for. */
  connecting = false;

  subscribe(subscriber: Subscriber<never>): void {
    if (this.marked || ctx.depth !== 0) this.settleForNewcomer();
    const tap = new HubTap(this, subscriber, this.pushed);
    const passed = this.firstQueued === null ? NOTHING : this.skipPast(tap);
    const ending = this.ending !== null && this.ending.index <= tap.seen ? this.ending : null;
    if (ending === null) {
      this.add(tap);
      subscriber.add(tap);
      if (!this.replays) return;
    }
    const values = this.replay(passed, ending !== null);
    if (values.length === 0 && ending === null) return;
    const nested = ctx.inTurn;
    withinTurn(() => {
      const { inFlight } = this;
      // A replay counts as a delivery: what its subscriber writes here is fed back.
      if (inFlight === IDLE) this.inFlight = tap.seen;
      try {
        for (let i = 0; i < values.length && !subscriber.closed; i++) {
          tap.deliver(Kind.Next, values[i]);
        }
      } finally {
        this.inFlight = inFlight;
      }
      if (tap.writes !== null) this.leadsOn = true;
      if (ending !== null) tap.deliver(ending.kind, ending.value);
      else if (nested) this.pushFeedback();
    });
  }

  /** Moves a new tap past the queued events that came before it, and returns their values. */
  private skipPast(tap: HubTap): unknown[] {
    const passed: unknown[] = [];
    for (let event = this.firstQueued; event !== null && this.isPast(event); event = event.next) {
      tap.seen = event.index;
      if (event.kind === Kind.Next) passed.push(event.value);
    }
    return passed;
  }

  /** While a batch is delivered, its later writes are yet to happen. A replay includes them. */
  private isPast(event: Queued): boolean {
    if (!event.published || event.fedBack || !ctx.inTurn) return true;
    if (this.inFlight !== IDLE && event.index > this.inFlight) return false;
    return (
      isInStep(event.cause, ctx.cause) && (this.replays || event.cause.order <= ctx.cause.order)
    );
  }

  private add(tap: HubTap): void {
    tap.previous = this.lastTap;
    if (this.lastTap === null) this.firstTap = tap;
    else this.lastTap.next = tap;
    this.lastTap = tap;
    if (tap.sink === null) return;
    this.leadsOn = true;
    if (this.marked || tap.seen < this.written) tap.mark();
  }

  subscribers(): Observer<unknown>[] {
    const subscribers: Observer<unknown>[] = [];
    for (let tap = this.firstTap; tap !== null; tap = tap.next) subscribers.push(tap.subscriber!);
    return subscribers;
  }

  /** Lets go of every tap without a word, once all that was written has been delivered. */
  close(): void {
    const drop = (): void => {
      while (this.firstTap !== null) this.firstTap.unsubscribe();
    };
    if (this.inFlight === IDLE && this.firstQueued === null) drop();
    else atTurnEnd(drop);
  }

  /** A push may be standing on `tap`, so it keeps its `next`. */
  remove(tap: HubTap): void {
    const { previous, next } = tap;
    if (previous === null) this.firstTap = next;
    else previous.next = next;
    if (next === null) this.lastTap = previous;
    else next.previous = previous;
    tap.previous = null;
    if (this.inFlight === IDLE) tap.next = null;
  }
}

const NOTHING: readonly unknown[] = [];

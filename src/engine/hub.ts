/**
 * The fan-out behind every subject and shared stream.
 *
 * Events are numbered. A *push* takes one event to every tap, in the order of subscription. Each
 * tap knows the last event that it got, so a join can pull its own taps ahead, and the push then
 * passes them by. An event that cannot be pushed at once waits in the queue.
 */
import type { Subscriber } from 'rxjs';
import { bridgeHalves } from './bridge';
import { FIRST_WRITE, newCause, type Cause } from './cause';
import { ctx, isClearToDeliver, isEnclosed, isolated } from './context';
import { Feed, type Demand, type Host } from './feed';
import { noteWriter, shares } from './habits';
import { IDLE, type HubTap } from './hub-tap';
import { reopenInlets } from './inlet';
import { endSkip, markOrSkip } from './lazy-marks';
import { admit } from './newcomer';
import { Kind } from './notification';
import { Queued } from './queued';
import type { Intake } from './rxjs-internals';
import { schedule } from './staging';
import { admitFeedback, atTurnEnd, finishTurn, turn, withinTurn } from './turn';

bridgeHalves();

/** Why an event has to wait in the queue. */
const enum Origin {
  Written,
  Pulled,
  FedBack,
}

/** What a hub that replays remembers of its values. */
export interface Memory {
  /** Whether a value written in a batch replaces the one before it. */
  readonly keepsLatest: boolean;
  /** Called for each value as its push begins. */
  record(index: number, value: unknown, cause: Cause): void;
  /** Called for each value that has to wait in the queue. */
  recordQueued?(event: Queued): void;
  /** Called before a queued event is delivered. What it returns is called afterwards. */
  stepBackTo?(event: Queued): (() => void) | undefined;
  /** The values to replay, including those of the queued events up to `passed`. */
  replay(hub: Hub, passed: Queued | null, ended: boolean): readonly unknown[];
}

export class Hub implements Host {
  readonly feed: Feed = new Feed(this, null);
  firstTap: HubTap | null = null;
  lastTap: HubTap | null = null;
  /** Some tap has led further, so a write has something to mark. */
  leadsOn = false;
  /** The shape of the graph in which its marks last met nothing. */
  aloneAt = -1;
  /** The number of the last event written, and of the last whose push has begun. */
  written = 0;
  pushed = 0;
  /** The number of the event that is being delivered, further up the call stack. */
  inFlight = IDLE;
  /** Replays under way. An event waits for them to end, unless somebody pulls it. */
  replays = 0;
  /** The event that is being pushed. */
  kind = Kind.Next;
  value: unknown = undefined;
  cause = FIRST_WRITE;
  firstQueued: Queued | null = null;
  lastQueued: Queued | null = null;
  /** The error or completion, once it has been written. */
  ending: { index: number; kind: Kind; value: unknown } | null = null;
  /** The next `send` passes on a value from upstream, and is no new write. */
  relaying = false;
  /** The subscription that feeds it from upstream, if there is one. */
  intake: Intake | null = null;
  /** That is being made now. What it emits meanwhile has no later place in the turn to wait for. */
  connecting = false;
  private visitedBy = 0;

  /** @param face What users know this hub as: its subject, for one. */
  constructor(
    readonly face: object,
    readonly memory: Memory | null = null,
  ) {
    this.feed.spreads = true;
  }

  subscribe(subscriber: Subscriber<never>): void {
    admit(this, subscriber);
  }

  send(kind: Kind, value: unknown): void {
    const relayed = this.relaying;
    this.relaying = false;
    if (ctx.inTurn || isEnclosed()) {
      if (relayed) this.relayNested(kind, value);
      else this.writeNested(kind, value);
      return;
    }
    ctx.inTurn = true;
    try {
      this.push(this.number(kind, value), kind, value, FIRST_WRITE);
    } finally {
      ctx.inTurn = false;
      if (turn.pending) finishTurn(!relayed);
      else ctx.turn++;
    }
  }

  /** A write from inside a turn, a batch or a scope. An arrow function here would slow each call. */
  private writeNested(kind: Kind, value: unknown): void {
    const habit = noteWriter(this.feed);
    if (this.inFlight !== IDLE || habit?.reachesBusyShare()) {
      this.feedBack(kind, value);
    } else if (ctx.depth !== 0 || this.firstQueued !== null || this.replays !== 0) {
      // A loop that always finds a queue never finds the hub delivering, and must be counted too.
      if (habit?.loops && kind === Kind.Next && !admitFeedback(this.face)) return;
      this.enqueue(kind, value, newCause());
    } else if (!ctx.inTurn) {
      isolated(this.send.bind(this, kind, value));
    } else if (this.feed.pulls !== 0) {
      this.owe(kind, value, newCause(ctx.cause));
    } else {
      this.pushNow(kind, value, newCause(ctx.cause));
    }
  }

  /** A value from upstream, inside a turn, a batch or a scope. */
  private relayNested(kind: Kind, value: unknown): void {
    const delivering = this.inFlight !== IDLE;
    if ((delivering || this.replays !== 0) && kind !== Kind.Next && this.firstQueued === null) {
      this.endNow(kind, value);
    } else if (delivering) {
      this.feedBack(kind, value);
    } else if (ctx.batching) {
      this.enqueue(kind, value, newCause());
    } else if (this.replays !== 0 || this.isAheadOfItsPlace()) {
      this.owe(kind, value, ctx.cause);
    } else {
      this.pushNow(kind, value, ctx.cause);
    }
  }

  /** A window has no connection of its own, and so no place in the turn other than its gate's. */
  private isAheadOfItsPlace(): boolean {
    return (
      !this.connecting && (this.feed.pulls !== 0 || (ctx.lead !== null && this.intake !== null))
    );
  }

  /** Only whoever is pulling gets this event now. */
  private owe(kind: Kind, value: unknown, cause: Cause): void {
    const event = this.enqueue(kind, value, cause, Origin.Pulled);
    if (!event.published) event.publish();
    if (ctx.lead !== null) (ctx.lead.owed ??= []).push(event);
  }

  private feedBack(kind: Kind, value: unknown): void {
    if (kind === Kind.Next && !admitFeedback(this.face)) return;
    this.enqueue(kind, value, newCause(), Origin.FedBack);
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
      this.push(this.number(kind, value), kind, value, ctx.cause);
    });
  }

  private pushNow(kind: Kind, value: unknown, cause: Cause): void {
    if (isClearToDeliver()) this.pushLast(kind, value, cause);
    else withinTurn(this.pushLast.bind(this, kind, value, cause));
  }

  private pushLast(kind: Kind, value: unknown, cause: Cause): void {
    while (this.firstQueued !== null) this.pushThrough(this.written);
    this.push(this.number(kind, value), kind, value, cause);
    if (this.firstQueued !== null) this.pushFeedback();
  }

  /** When a nested write returns, what was fed back to it has been delivered. */
  private pushFeedback(): void {
    while (this.firstQueued?.fedBack && this.firstQueued.published) {
      this.pushThrough(this.firstQueued.index);
    }
  }

  private number(kind: Kind, value: unknown): number {
    const index = ++this.written;
    if (kind !== Kind.Next) this.ending = { index, kind, value };
    return index;
  }

  private enqueue(kind: Kind, value: unknown, cause: Cause, origin = Origin.Written): Queued {
    const { lastQueued: previous, ending, memory } = this;
    const fedBack = origin === Origin.FedBack;
    const event = new Queued(this, this.number(kind, value), kind, value, cause, fedBack);
    ctx.undo?.push(this.canceller(event, previous, ending));
    if (previous === null) this.firstQueued = event;
    else previous.next = event;
    this.lastQueued = event;
    if (previous !== null && !fedBack)
      event.follow(previous, origin === Origin.Written, !!memory?.keepsLatest);
    schedule(event);
    if (kind === Kind.Next) memory?.recordQueued?.(event);
    return event;
  }

  private canceller(event: Queued, previous: Queued | null, ending: Hub['ending']): () => void {
    const cause = previous?.cause;
    return () => {
      event.cancel();
      this.ending = ending;
      // A stream that was subscribed in the transaction may have had it pushed already.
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
    if (this.inFlight !== IDLE || this.replays !== 0) return;
    while ((event = this.firstQueued) !== null && event.index <= index) {
      if ((this.firstQueued = event.next) === null) this.lastQueued = null;
      ctx.marking = event.cause;
      reopenInlets();
      const restore = this.memory?.stepBackTo?.(event);
      this.push(event.index, event.kind, event.value, event.cause);
      restore?.();
      reopenInlets();
    }
  }

  private push(index: number, kind: Kind, value: unknown, cause: Cause): void {
    this.pushed = index;
    if (this.memory !== null && kind === Kind.Next) this.memory.record(index, value, cause);
    let tap = this.firstTap;
    if (tap === null) return;
    const { cause: outerCause, lead } = ctx;
    const { inFlight, intake } = this;
    if (intake !== null) shares.pushing++;
    ctx.cause = this.cause = cause;
    ctx.lead = null;
    this.inFlight = index;
    this.kind = kind;
    this.value = value;
    const skipped = this.leadsOn && markOrSkip(this);
    try {
      // A tap that joins meanwhile counts this event as seen.
      if (this.leadsOn) for (; tap !== null; tap = tap.next) tap.receive(index, kind, value);
      // Taps that lead nowhere are never marked, guarded or pulled.
      for (; tap !== null; tap = tap.next) {
        if (tap.seen >= index) continue;
        tap.seen = index;
        tap.deliver(kind, value);
      }
    } finally {
      if (skipped) endSkip(this);
      if (intake !== null) shares.pushing--;
      this.inFlight = inFlight;
      this.value = undefined;
      ctx.cause = outerCause;
      ctx.lead = lead;
    }
  }

  markTaps(cause: Cause | null): void {
    if (!this.leadsOn) return;
    for (let tap = this.firstTap; tap !== null; tap = tap.next) {
      const { feed } = tap;
      if (feed.marked || (feed.sink === null && feed.habits === null)) continue;
      ctx.marking = cause;
      feed.mark();
    }
  }

  *branches(): Generator<Feed> {
    for (let tap = this.firstTap; tap !== null; tap = tap.next) yield tap.feed;
  }

  isSharing(): boolean {
    const owing = this.firstQueued !== null && this.replays === 0;
    return this.intake !== null && (this.inFlight !== IDLE || owing);
  }

  spread(): void {
    this.markTaps(ctx.marking);
  }

  /** A hub that is delivering pulls nothing: its present event comes before any later one. */
  settle(demand: Demand): void {
    if (this.inFlight !== IDLE || this.visitedBy === demand.pullId) return;
    this.visitedBy = demand.pullId;
    this.feed.pullDue(demand);
    this.visitedBy = demand.pullId;
  }

  /** Lets go of every tap without a word, once all that was written has been delivered. */
  close(): void {
    const drop = (): void => {
      while (this.firstTap !== null) this.firstTap.unsubscribe();
    };
    if (this.inFlight === IDLE && this.firstQueued === null) drop();
    else atTurnEnd(drop);
  }
}

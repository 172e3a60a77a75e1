/**
 * The fan-out behind every subject and shared stream.
 *
 * Its events are numbered, and kept in a log until every tap has read them. A *push* takes them to
 * the taps, event by event and in the order of subscription. A push inside a push starts over, so
 * it finishes the earlier event first:
 *
 *     n.next(99)    tap 1 gets 99, and calls
 *       n.next(10)    tap 2 gets 99
 *                     tap 1 gets 10, tap 2 gets 10
 */
import type { Subscriber } from 'rxjs';
import { FIRST_WRITE, NO_CAUSE, Trait, type Cause } from '../core/cause';
import { ctx, isClearToDeliver } from '../core/context';
import { noteWrite, type Cone, type Habit, type Target } from '../core/habits';
import { Kind } from '../core/notification';
import { atTurnEnd, finishTurn, isRunaway } from '../core/turn';
import { beginCatchUp, catchUps, hasPushed, keepIfEarly, noteIfEarly } from './early';
import { FAR, unsettle } from './horizon';
import { HubEvent } from './hub-event';
import type { Intake } from './intake';
import { performNested } from './nested';
import { admit } from './newcomer';
import { TAG } from './sealed';
import { stageEvent } from './staging';
import { halfRead, reopenHalfRead, Tap } from './tap';
import { newCause, newSource } from './timeline';
import type { Upstream } from './upstream';
import { versionsOf } from './versions';

/** What a hub that replays remembers of its values. */
export interface Memory {
  /** Whether a value written in a batch replaces the one before it. */
  readonly keepsLatest: boolean;
  /** Called for each value as it enters the log. */
  written?(event: HubEvent): void;
  /** Called when events that had to wait have been released. */
  released?(): void;
  /** Called when a derivation is about to read it while some have not. */
  fetch?(): void;
  /** Called for each value as it leaves the log. */
  keep(value: unknown): void;
  /** The values for a new tap, of those that it keeps and those in the log up to `index`. */
  replay(hub: Hub, index: number, ended: boolean): unknown[];
}

export class Hub implements Target {
  readonly id = newSource();
  firstTap: Tap | null = null;
  private lastTap: Tap | null = null;
  subscribers = 0;
  /** Some tap that leads further is unmarked. */
  hasUnmarked = false;
  /** The numbers of its last event that was written, released, pushed to all, and dropped. */
  written = 0;
  released = 0;
  pushed = 0;
  finished = 0;
  /** The number of the last event whose push has begun. */
  private begun = 0;
  /** The log: its oldest event, and the others. Mostly there is one, and its object is used again. */
  private head: HubEvent | null = null;
  private tail: HubEvent[] | null = null;
  stragglers = 0;
  /** The error or completion, once it has been written. */
  ending: HubEvent | null = null;
  /** The cause of the last value that has left the log, if it replays that. */
  private kept = NO_CAUSE;
  private keptIn = -1;
  writers: Habit[] | null = null;
  /** It, or something upstream, has been written by hand. */
  private exposed = false;
  /** The subscription that feeds it from upstream, if there is one. */
  intake: Intake | null = null;
  /** Set if values are relayed to it. */
  upstream: Upstream | null = null;
  /** The next `send` passes on a value from upstream, and is no new write. */
  relaying = false;

  /**
   * @param face What users know this hub as: its subject, for one.
   * @param traits Those of its writes.
   */
  constructor(
    readonly face: object,
    readonly traits: number,
    readonly memory: Memory | null = null,
  ) {}

  get [Symbol.toStringTag](): string {
    return TAG;
  }

  eventAt(index: number): HubEvent {
    const at = index - this.finished;
    return at === 1 ? this.head! : this.tail![at - 2];
  }

  /** What a replay as of event number `index` has taken in of this turn. */
  causeAt(index: number): Cause {
    if (index > this.finished) return this.eventAt(index).cause;
    return this.keptIn === ctx.turn ? this.kept : NO_CAUSE;
  }

  /** Whether the running code may have the events up to number `index`. */
  mayRelease(index: number): boolean {
    if (index <= this.released) return true;
    const { isRepeat } = this.eventAt(index);
    if (!isRepeat && ctx.reading === null) return true;
    const { view, cause } = ctx.reading ?? ctx;
    if (view === null || versionsOf(view).has(this.id)) return false;
    // The events of a batch come one by one, unless they are versions of a stored value.
    return this.memory !== null || !isRepeat || !versionsOf(cause).has(this.id);
  }

  /** From now on any pull may have the events up to number `index`, and signals show them. */
  release(index: number): void {
    const { released } = this;
    if (index <= released) return;
    ctx.undo?.push(() => (this.released = Math.max(released, this.pushed)));
    this.released = index;
    this.memory?.released?.();
    reopenHalfRead();
  }

  fetch(): void {
    this.memory!.fetch!();
  }

  collect(cone: Cone): void {
    cone.sources.push(this.id);
  }

  subscribe(subscriber: Subscriber<never>): void {
    admit(this, subscriber);
  }

  /** Adds `tap` to the end of the list. */
  add(tap: Tap): void {
    tap.previous = this.lastTap;
    if (this.lastTap === null) this.firstTap = tap;
    else this.lastTap.next = tap;
    this.lastTap = tap;
    this.subscribers++;
    if (tap.sink === null) return;
    tap.sink.grow(this.intake?.reach === FAR);
    if (tap.seen < this.written) unsettle();
    if (this.exposed) tap.expose();
    if (!this.isMarked() && tap.seen === this.written) return void (this.hasUnmarked = true);
    ctx.marking = ctx.cause;
    tap.mark();
  }

  /** The tap keeps its `next`, for a push may be standing on it. */
  remove({ previous, next }: Tap): void {
    if (previous === null) this.firstTap = next;
    else previous.next = next;
    if (next === null) this.lastTap = previous;
    else next.previous = previous;
  }

  /** Says that the next `send` is a relayed one. */
  fromUpstream(): this {
    this.relaying = true;
    return this;
  }

  send(kind: Kind, value: unknown): void {
    const isRelayed = this.relaying;
    this.relaying = false;
    if (!ctx.inTurn && ctx.depth === 0) this.openTurn(kind, value, !isRelayed);
    else if (!isRelayed || ctx.batching) this.write(kind, value);
    else if (!isClearToDeliver()) this.upstream!.relayInTurn(kind, value);
    else if (this.upstream!.relay(kind, value)) this.push(this.written);
  }

  private openTurn(kind: Kind, value: unknown, hasWriter: boolean): void {
    const { owner } = ctx;
    if (owner !== null) ctx.owner = null;
    ctx.inTurn = true;
    try {
      FIRST_WRITE.source = this.id;
      FIRST_WRITE.traits = this.traits;
      this.push(this.append(kind, value, FIRST_WRITE, true).index);
    } finally {
      if (owner !== null) ctx.owner = owner;
      finishTurn(hasWriter);
    }
  }

  /** A write by hand, in a subscriber or in a batch. */
  private write(kind: Kind, value: unknown): void {
    if (kind === Kind.Next && isRunaway()) return;
    noteWrite(this);
    if (this.traits !== 0 && this.writers !== null) ctx.hasStrictWriter = true;
    const cause = newCause(this.id, this.traits);
    if (catchUps.length !== 0) noteIfEarly(cause.tie);
    if (ctx.depth !== 0) return stageEvent(this, kind, value, cause);
    performNested(this.append(kind, value, cause, this.pushed === this.written), this.face);
  }

  /** Takes the last event out of the log, which no push has come to. */
  dropLast(): void {
    this.eventAt(this.written).hub = null;
    if (--this.written === this.finished) this.head = null;
    else this.tail!.pop();
    for (let tap = this.firstTap; tap !== null; tap = tap.next) {
      tap.seen = Math.min(tap.seen, this.written);
      tap.served = Math.min(tap.served, this.written);
    }
  }

  append(kind: Kind, value: unknown, cause: Cause, isReleased: boolean): HubEvent {
    const { head, written } = this;
    if (head === null || written !== this.finished) {
      return this.enter(new HubEvent(this, written + 1, kind, value, cause), isReleased);
    }
    head.index = written + 1;
    head.kind = kind;
    head.value = value;
    if (head.cause !== cause) head.cause = cause;
    return this.enter(head, isReleased);
  }

  enter(event: HubEvent, isReleased: boolean): HubEvent {
    if (this.written !== this.finished) (this.tail ??= []).push(event);
    else if (this.head !== event) this.head = event;
    this.written++;
    if (isReleased) this.released = this.written;
    if (event.kind !== Kind.Next) this.ending = event;
    else this.memory?.written?.(event);
    if (this.hasUnmarked) {
      ctx.marking = event.cause;
      this.mark();
    }
    return event;
  }

  /** Takes the events up to number `last` to all taps. */
  push(last: number): void {
    const { horizon } = ctx;
    try {
      while (this.pushed < last) {
        const index = this.pushed + 1;
        const event = this.eventAt(index);
        if (this.released < index) this.release(index);
        if (this.begun === index) beginCatchUp(this, index, event.cause.tie);
        this.begun = index;
        const limit = this.written === index ? horizon : 0;
        for (let tap = this.firstTap; tap !== null && this.pushed < index; tap = this.after(tap)) {
          tap = Tap.sweep(tap, event, limit);
          if (tap === null) break;
          if (halfRead.size !== 0) reopenHalfRead();
          tap.serve(index);
        }
        if (this.pushed < index) this.pushed = index;
        if (catchUps.length !== 0) hasPushed(this, index);
      }
    } finally {
      ctx.horizon = horizon;
    }
    this.finish();
  }

  /** A tap that has left from the end of the list knows nothing of newcomers. */
  private after(tap: Tap): Tap | null {
    return (
      tap.next ?? (tap === this.lastTap || tap.previous === this.lastTap ? null : this.firstTap)
    );
  }

  /** Empties the log, if every tap has read all of it. */
  finish(): void {
    const { written, tail } = this;
    if (catchUps.length !== 0) keepIfEarly(this);
    if (this.finished === written || this.pushed !== written || this.stragglers !== 0) return;
    const head = this.head!;
    this.finished = written;
    if (this.memory !== null) this.keep(head);
    // One that has been queued as a job may yet be performed.
    const mayBeQueued = head.place !== null || head.cause.traits & Trait.Batched;
    if (mayBeQueued || head.kind !== Kind.Next) this.head = null;
    else head.value = undefined;
    if (tail === null) return;
    this.tail = null;
    if (this.memory !== null) tail.forEach(this.keep, this);
  }

  private keep({ kind, value, cause }: HubEvent): void {
    if (kind !== Kind.Next) return;
    this.memory!.keep(value);
    if (this.kept !== cause) this.kept = cause;
    this.keptIn = ctx.turn;
  }

  /** Whether an event may yet come from upstream. */
  isMarked(): boolean {
    return this.intake?.marked === true;
  }

  mark(): void {
    if (!this.hasUnmarked) return;
    const { marking } = ctx;
    this.hasUnmarked = false;
    for (let tap = this.firstTap; tap !== null; tap = tap.next) {
      if (tap.sink === null || tap.marked) continue;
      ctx.marking = marking;
      tap.mark();
    }
  }

  expose(): void {
    if (this.exposed) return;
    this.exposed = true;
    for (let tap = this.firstTap; tap !== null; tap = tap.next) tap.expose();
  }

  grow(isOpen: boolean): void {
    for (let tap = this.firstTap; tap !== null; tap = tap.next) tap.sink?.grow(isOpen);
  }

  /** Lets go of every tap without a word, once all that was written has been delivered. */
  close(): void {
    const drop = (): void => {
      for (let tap = this.firstTap; tap !== null; tap = tap.next) tap.unsubscribe();
    };
    if (this.written === this.finished) drop();
    else atTurnEnd(drop);
  }
}

import type { Observable, Subscriber } from 'rxjs';
import type { Cause } from './cause';
import { connect } from './connect';
import { ctx } from './context';
import { Feed, type Demand, type Guard, type Host } from './feed';
import type { Gate } from './gate';
import type { Kind } from './notification';
import { Intake, type Receiver } from './rxjs-internals';
import type { Tap } from './tap';

/** A notification that a gate is holding. */
export interface Entry {
  kind: Kind;
  value: unknown;
  cause: Cause;
  lead: Tap | null;
  next: Entry | null;
}

/** What a join does with one of its inputs. Errors and completion pass through by default. */
export interface Handler<T> {
  next(value: T, rank: number): void;
  error?(error: unknown): void;
  complete?(): void;
}

/** One input of a gate. */
export class Port implements Host, Guard, Receiver {
  readonly feed: Feed;
  /** Unsubscribing it closes the input, and drops what the gate holds of it. */
  readonly intake: Intake;
  readonly outerGuard: Guard | null;
  first: Entry | null = null;
  last: Entry | null = null;
  private spare: Entry | null = null;
  private subscribedUnder: Cause | null = null;

  /** @param rank Its place among the inputs. In a tie the lower rank goes first. */
  constructor(
    readonly gate: Gate,
    readonly rank: number,
    readonly handler: Handler<never>,
    parent: Subscriber<never>,
  ) {
    this.feed = new Feed(this, gate.feed);
    this.outerGuard = this.feed.guard;
    this.intake = new Intake(this.feed, this);
    parent.add(this.intake);
  }

  /** Says that the inputs before it can end this one: then no code upstream of it may run. */
  guarded(): this {
    this.feed.guard = this;
    return this;
  }

  /** What arrives now is its source's answer to being subscribed, and not to a write since. */
  get subscribing(): boolean {
    return this.subscribedUnder === ctx.cause;
  }

  subscribeTo(source: Observable<unknown>): void {
    this.subscribedUnder = ctx.cause;
    try {
      connect(source, this.intake);
    } finally {
      this.subscribedUnder = null;
    }
  }

  newEntry(kind: Kind, value: unknown, cause: Cause): Entry {
    const entry = this.spare;
    if (entry === null) return { kind, value, cause, lead: ctx.lead, next: null };
    this.spare = null;
    entry.kind = kind;
    entry.value = value;
    entry.cause = cause;
    entry.lead = ctx.lead;
    return entry;
  }

  /** Drops its only entry, and keeps the object: V8 is slow to store a new one in an old one. */
  recycle(): void {
    const entry = (this.spare = this.first!);
    this.first = this.last = entry.lead = entry.value = null;
  }

  receive(kind: Kind, value: unknown): void {
    this.gate.receive(this, kind, value);
  }

  ended(): void {
    this.feed.unsubscribe();
    this.gate.inputEnded();
  }

  settle(demand: Demand): void {
    this.feed.pullDue(demand);
  }

  goFirst(): void {
    if (this.gate.feed.marked) this.gate.settleAhead(this);
  }
}

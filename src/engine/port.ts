import type { Observable, Subscriber } from 'rxjs';
import { bridgeHalves } from './bridge';
import type { Cause } from './cause';
import { ctx } from './context';
import type { Guard } from './feed';
import type { Gate } from './gate';
import { Junction } from './junction';
import { Intake } from './rxjs-internals';
import { Kind } from './notification';
import type { Tap } from './tap';

bridgeHalves();

/** A notification that a gate is holding. */
export interface Entry {
  readonly kind: Kind;
  readonly value: unknown;
  readonly cause: Cause;
  readonly lead: Tap | null;
  next: Entry | null;
}

/** What a join does with one of its inputs. Errors and completion pass through by default. */
export interface Handler<T> {
  next(value: T, rank: number): void;
  error?(error: unknown): void;
  complete?(): void;
}

/**
 * Subscribes `intake` to `source`, with every tap that this makes leading to its junction.
 * It is `isolated`, spelt out because a switch comes here for every value.
 */
export function connect<T>(source: Observable<T>, intake: Intake<T>): void {
  const { feed, reader, owner, batching } = ctx;
  ctx.feed = intake.junction;
  ctx.reader = ctx.owner = null;
  ctx.batching = false;
  try {
    source.subscribe(intake);
  } finally {
    ctx.feed = feed;
    ctx.reader = reader;
    ctx.owner = owner;
    ctx.batching = batching;
  }
}

class PortIntake extends Intake<unknown> {
  declare readonly junction: Port;

  protected _next(value: unknown): void {
    const port = this.junction;
    port.gate.receive(port, Kind.Next, value);
  }

  protected _error(error: unknown): void {
    this.junction.gate.receive(this.junction, Kind.Error, error);
  }

  protected _complete(): void {
    this.junction.gate.receive(this.junction, Kind.Complete, undefined);
  }
}

/** One input of a gate. */
export class Port extends Junction implements Guard {
  /** Unsubscribing it closes the input, and drops what the gate holds of it. */
  readonly intake: Intake<unknown> = new PortIntake(this);
  readonly outerGuard: Guard | null = this.guard;
  first: Entry | null = null;
  last: Entry | null = null;
  subscribing = false;
  /** The write that marked it. */
  markedBy: Cause | null = null;

  /** @param rank Its place among the inputs. In a tie the lower rank goes first. */
  constructor(
    readonly gate: Gate,
    readonly rank: number,
    readonly handler: Handler<never>,
    parent: Subscriber<never>,
  ) {
    super(gate);
    parent.add(this.intake);
  }

  /** Says that the inputs of lower rank can end this one: then no code upstream of it may run. */
  guarded(): this {
    this.guard = this;
    return this;
  }

  subscribeTo(source: Observable<unknown>): void {
    this.subscribing = true;
    try {
      connect(source, this.intake);
    } finally {
      this.subscribing = false;
    }
  }

  goFirst(): void {
    if (this.gate.marked) this.gate.settleAhead(this);
  }

  override mark(): void {
    if (!this.marked) this.markedBy = ctx.marking;
    super.mark();
  }
}

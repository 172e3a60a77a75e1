import type { Subscriber } from 'rxjs';
import type { Cause } from '../../src/engine/core/cause';
import { EagerGate } from '../../src/engine/streams/gates/eager-gate';
import type { Intake } from '../../src/engine/streams/intake';
import type { Handler } from '../../src/engine/streams/port';
import { innerOf, type Project } from './inners';

interface Queued {
  readonly value: unknown;
  readonly cause: Cause | null;
}

/** How many inners may be started one inside another, in all. Further ones are started in a loop. */
const MAX_NESTED_INNERS = 50;
let nested = 0;

/** One subscription to a `mergeMap`, a `concatMap` or their like. It handles the outer input. */
export class Merging implements Handler<unknown> {
  private readonly gate: EagerGate;
  private readonly inner = new Inner(this);
  private index = 0;
  private active = 0;
  private outerDone = false;
  /** The outer values that wait for an inner to complete begin at `head`. */
  private queue: (Queued | undefined)[] = [];
  private head = 0;
  private isDraining = false;
  private isUnwinding = false;

  constructor(
    name: string,
    readonly out: Subscriber<unknown>,
    private readonly project: Project,
    private readonly concurrent: number,
  ) {
    this.gate = new EagerGate(out, name);
    this.gate.isExclusive = concurrent === 1;
  }

  /** Makes the outer input. */
  open(): Intake {
    return this.gate.input(0, this).intake;
  }

  next(value: unknown): void {
    // Where the loop of `drain` is about to go on, a place is free, and not for this value.
    const isNext = this.queue.length === 0 || !this.isUnwinding;
    if (isNext && this.active < this.concurrent) this.start(value);
    else this.queue.push({ value, cause: this.gate.noteQueued() });
  }

  complete(): void {
    this.outerDone = true;
    this.completeIfDone();
  }

  /** Starts the inner for an outer value. It loses a tie to all that were started before it. */
  protected start(value: unknown): void {
    const { project } = this;
    this.active++;
    const rank = ++this.index;
    const source = innerOf(project(value, rank - 1));
    this.gate.input(rank, this.inner).intake.connect(source);
  }

  /** The same, for a value that has waited. */
  protected resume(value: unknown): void {
    this.start(value);
  }

  innerEmitted(value: unknown): void {
    this.out.next(value);
  }

  innerFailed(error: unknown): void {
    this.out.error(error);
  }

  innerCompleted(): void {
    this.active--;
    if (this.queue.length !== 0) this.drain();
    this.completeIfDone();
  }

  /**
   * An inner that completes as it is subscribed starts the next inside itself. That is RxJS's order
   * of teardowns, but a long queue would overflow the stack. So at some depth it returns to the loop.
   */
  private drain(): void {
    const { isDraining } = this;
    this.isUnwinding = isDraining && nested >= MAX_NESTED_INNERS;
    if (this.isUnwinding) return;
    this.isDraining = true;
    nested++;
    try {
      while (this.queue.length !== 0 && this.active < this.concurrent) {
        const { value, cause } = this.dequeue();
        this.gate.resume(cause, () => this.resume(value));
        this.isUnwinding = false;
        if (this.out.closed) return;
      }
    } finally {
      nested--;
      this.isDraining = isDraining;
    }
  }

  private dequeue(): Queued {
    const value = this.queue[this.head]!;
    this.queue[this.head++] = undefined;
    if (this.head * 2 >= this.queue.length) {
      this.queue = this.queue.slice(this.head);
      this.head = 0;
    }
    return value;
  }

  private completeIfDone(): void {
    if (this.outerDone && this.active === 0 && this.queue.length === 0) this.out.complete();
  }
}

/** Handles all the inners. */
class Inner implements Handler<unknown> {
  constructor(private readonly parent: Merging) {}

  next(value: unknown): void {
    this.parent.innerEmitted(value);
  }

  error(error: unknown): void {
    this.parent.innerFailed(error);
  }

  complete(): void {}

  afterComplete(): void {
    this.parent.innerCompleted();
  }
}

import type { Observable } from 'rxjs';
import { Kind } from '../engine/notification';
import type { Handler, Port } from '../engine/port';
import type { Fiber } from './fiber';
import type { Runner, Task } from './runner';

/** A step that listens. */
export interface Waiter {
  readonly fiber: Fiber;
  hear(listener: Listener, kind: Kind, value: unknown): void;
}

/** A flow's subscription to one source. It can pass from one wait to the next. */
export class Listener implements Handler<unknown>, Task {
  readonly port: Port;
  waiter: Waiter | null = null;
  /** Its place among its waiter's sources. */
  index = 0;
  /** What arrived while the flow was running, as pairs of kind and value. */
  private inbox: unknown[] | null = null;
  private read = 0;
  private completed = false;

  /** @param source As the user gave it, by which the next wait recognises it. */
  constructor(
    private readonly runner: Runner,
    readonly source: unknown,
  ) {
    this.port = runner.gate.input(0, this).guarded();
  }

  /** A value or an error is ready, so the waiter need not look further. */
  get hasAnswer(): boolean {
    return this.inbox !== null && this.inbox[this.read] !== Kind.Complete;
  }

  subscribeTo(observable: Observable<unknown>): void {
    this.port.subscribeTo(observable);
  }

  /** Call when a new waiter has taken it over. */
  catchUp(): void {
    if (this.inbox === null && this.completed) this.inbox = [Kind.Complete, undefined];
    if (this.inbox !== null) this.runner.enqueue(this);
  }

  next(value: unknown): void {
    this.arrive(Kind.Next, value);
  }

  error(error: unknown): void {
    this.arrive(Kind.Error, error);
  }

  complete(): void {
    this.arrive(Kind.Complete, undefined);
  }

  private arrive(kind: Kind, value: unknown): void {
    if (!this.runner.running) return this.runner.activate(this, kind, value);
    if (this.inbox === null) this.runner.enqueue(this);
    (this.inbox ??= []).push(kind, value);
  }

  perform(): void {
    while (this.waiter !== null && this.inbox !== null) {
      const kind = this.inbox[this.read++] as Kind;
      const value = this.inbox[this.read++];
      if (this.read === this.inbox.length) {
        this.inbox = null;
        this.read = 0;
      }
      this.tell(kind, value);
    }
  }

  tell(kind: Kind, value: unknown): void {
    if (kind !== Kind.Next) this.completed = true;
    this.runner.lastHeard = this;
    this.waiter?.hear(this, kind, value);
  }

  close(): void {
    this.waiter = this.inbox = null;
    this.port.intake.unsubscribe();
  }
}

import type { Observable } from 'rxjs';
import { Kind } from '../engine/core/notification';
import type { Handler, Port } from '../engine/streams/port';
import type { Job } from '../engine/core/turn';
import type { Fiber } from './fiber';
import type { Runner } from './runner';

/** A step that listens. */
export interface Waiter {
  readonly fiber: Fiber;
  hear(listener: Listener, kind: Kind, value: unknown): void;
}

/** A flow's subscription to one source. It can pass from one wait to the next. */
export class Listener implements Handler<unknown>, Job {
  private port: Port | null = null;
  private observable: Observable<unknown> | null = null;
  /** The values that this run of the source has given. */
  private answers = 0;
  /** Its source has failed. The next wait on it starts afresh, so that a flow can retry. */
  failed = false;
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
  ) {}

  /** A value or an error is ready, so the waiter need not look further. */
  get hasAnswer(): boolean {
    return this.inbox !== null && this.inbox[this.read] !== Kind.Complete;
  }

  subscribeTo(observable: Observable<unknown>): void {
    this.observable = observable;
    this.answers = 0;
    this.port = this.runner.newInput(this);
    this.port.intake.connect(observable);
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
    // A source that answers once, such as a request or a timer, is run again by the next wait.
    if (kind === Kind.Complete && this.answers === 1 && this.waiter !== null) return this.rerun();
    if (kind === Kind.Next) this.answers++;
    else if (kind === Kind.Error) this.failed = true;
    else this.completed = true;
    this.runner.lastHeard = this;
    this.waiter?.hear(this, kind, value);
  }

  private rerun(): void {
    try {
      this.subscribeTo(this.observable!);
    } catch (error) {
      this.tell(Kind.Error, error);
    }
  }

  close(): void {
    this.waiter = this.inbox = null;
    this.port?.intake.unsubscribe();
  }
}

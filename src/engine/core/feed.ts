/** A *feed* is whatever hands values to a subscriber: a tap, a gate, or a signal's watcher. */
import type { Subscriber } from 'rxjs';
import { FIRST_WRITE, type Cause } from './cause';
import { ctx } from './context';
import type { Cone, Habit } from './habits';
import { notify, type Kind } from './notification';
import { fail, queueJob, type Job } from './turn';

/** The end of a chain of stock operators. */
export interface End {
  /** Counts the notifications that have come out of the chain. */
  readonly arrivals: number;
  /** The calls of a user's callback that they have led to, and that have not returned. */
  readonly calls: number;
  /** The callbacks of `tap`s in the chain that are running, and the causes of what they hold. */
  tapping: number;
  parked: Cause[] | null;
}

/** Where the values of the running code are going. */
export interface Route {
  /** The input of a join, a share or a held stream that they will reach, if any. */
  readonly sink: object | null;
  /** `null` if no operator is in the way, or none that we can see through. */
  readonly end: End | null;
  isTravelling?(): boolean;
}

/** The point of a turn at which `feed` is served its event number `index`. */
export interface Place {
  readonly feed: Feed;
  readonly index: number;
}

/** The `busyAt` of a feed that is not delivering. */
export const IDLE = -1;

export abstract class Feed implements Route, Job {
  sink: object | null = null;
  end: End | null = null;
  /** The `ctx.level` at which it is delivering, further up the call stack. */
  busyAt = IDLE;
  /** The cause of that delivery, and the arrivals at its end before it. */
  carried: Cause = FIRST_WRITE;
  private arrivals = 0;
  deliveries = 0;
  /** The number of its last event whose place in the turn has come. */
  served = 0;
  /** The writes that its subscriber has been seen to make by hand. */
  habits: Habit[] | null = null;
  /** The last search that met it. */
  metBy = 0;
  protected waiters: Job[] | null = null;

  /** @param subscriber Becomes `null` when it leaves. */
  constructor(public subscriber: Subscriber<never> | null) {}

  abstract perform(): void;

  /** Whether it has a value that it will deliver in this turn. */
  abstract isPending(): boolean;

  /** Adds what is directly upstream of it. */
  abstract collect(cone: Cone): void;

  deliver(kind: Kind, value: unknown, cause: Cause): void {
    const { route, cause: outer } = ctx;
    const { busyAt, carried, arrivals, end } = this;
    if (this.subscriber === null) return;
    ctx.route = this;
    ctx.cause = this.carried = cause;
    this.busyAt = ctx.level;
    if (end !== null) this.arrivals = end.arrivals;
    this.deliveries++;
    try {
      this.hand(kind, value);
    } catch (error) {
      // RxJS reports what a callback throws. Anything else, it would throw at the writer.
      fail(error);
    } finally {
      ctx.route = route;
      ctx.cause = outer;
      this.busyAt = busyAt;
      this.carried = carried;
      this.arrivals = arrivals;
    }
  }

  protected hand(kind: Kind, value: unknown): void {
    notify(this.subscriber!, kind, value as never);
  }

  /** Whether the value that it is delivering is still between operators. */
  isTravelling(): boolean {
    return this.busyAt !== IDLE && this.end?.arrivals === this.arrivals;
  }

  /** Performs `job` when its delivery has returned, or its place in the turn has next come. */
  afterwards(job: Job): void {
    if (this.waiters?.at(-1) !== job) (this.waiters ??= []).push(job);
  }

  /** @param atPlace Its place has come. Those who wait for its delivery instead will wait again. */
  protected wake(atPlace = false): void {
    const { waiters } = this;
    if (waiters === null || (this.busyAt !== IDLE && !atPlace)) return;
    // In the course of a pull they would run ahead of their place.
    if (ctx.pulls !== 0 || ctx.place !== null) {
      return ctx.route instanceof Feed ? ctx.route.afterwards(this) : queueJob(this);
    }
    this.waiters = null;
    const { view } = ctx;
    ctx.view = null;
    try {
      for (const job of waiters) job.perform();
    } finally {
      ctx.view = view;
    }
  }

  unsubscribe(): void {
    this.subscriber = null;
    while (this.habits?.length) this.habits[0].forget();
  }
}

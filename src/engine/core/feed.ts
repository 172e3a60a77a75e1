/** A *feed* is whatever hands values to a subscriber: a tap, a gate, or a signal's watcher. */
import type { Subscriber } from 'rxjs';
import type { Cause } from './cause';
import { forget, type Cone, type Habit } from './habits';
import type { Kind } from './notification';
import type { Job } from './turn';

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
  isAbove?(): boolean;
  /** Its value has been let in behind one of the same stream that is still between operators. */
  readonly isEcho?: boolean;
}

/** The point of a turn at which `feed` is served its event number `index`. */
export interface Place {
  /** `served` is the number of its last event whose place in the turn has come. */
  readonly feed: Feed & {
    readonly served: number;
    isReleased(index: number, demand: never): boolean;
  };
  readonly index: number;
}

/** The `busyAt` of a feed that is not delivering. */
export const IDLE = -1;

export abstract class Feed implements Route, Job {
  sink: object | null = null;
  end: End | null = null;
  /** The `ctx.level` at which it is delivering, further up the call stack. */
  abstract readonly busyAt: number;
  abstract readonly deliveries: number;
  /** The writes that its subscriber has been seen to make by hand. */
  habits: Habit[] | null = null;
  /** The last search that met it. */
  metBy = 0;
  waiters: Job[] | null = null;

  /** @param subscriber Becomes `null` when it leaves. */
  constructor(public subscriber: Subscriber<never> | null) {}

  abstract perform(): void;

  /** Whether it has a value that it will deliver in this turn. */
  abstract isPending(): boolean;

  /** Adds what is directly upstream of it. */
  abstract collect(cone: Cone): void;

  abstract deliver(kind: Kind, value: unknown, cause: Cause): void;

  /** Performs `job` when its delivery has returned, or its place in the turn has next come. */
  afterwards(job: Job): void {
    if (this.waiters?.at(-1) !== job) (this.waiters ??= []).push(job);
  }

  wake(): void {
    const { waiters } = this;
    if (waiters === null) return;
    this.waiters = null;
    for (const job of waiters) job.perform();
  }

  unsubscribe(): void {
    this.subscriber = null;
    while (this.habits?.length) forget(this.habits[0]);
  }
}

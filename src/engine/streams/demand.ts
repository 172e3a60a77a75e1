import type { Cause } from '../core/cause';
import type { Feed } from '../core/feed';
import type { Lack } from './versions';

export const enum Mode {
  /** Has the values delivered. */
  Take,
  /** The same, for a write by hand that takes in its cause. It must not end its own pipeline. */
  TakeIn,
  /** The same, but it waits for the deliveries that have led here, and does not re-enter them. */
  Peek,
  /** Delivers nothing. The first feed that has such a value becomes the blocker. */
  Look,
}

/** What one pull asks for. */
export class Demand {
  /** A feed that has such a value, and cannot deliver it now. */
  blocker: Feed | null = null;
  /** The first cause that it has turned down. */
  refused: Cause | null = null;
  /** It is for the replay that the inner of a switch is about to get. */
  isForInner = false;
  /** It is for a subscription that a callback is making. */
  isForCallback = false;
  /** The input that asks what its own source has to come, beyond what that has released. */
  prober: object | null = null;
  private parent: Demand | null = null;

  /**
   * @param cause That of the value for whose sake it is made.
   * @param lack What is due, it admits whether it wants that or not.
   */
  constructor(
    readonly mode: Mode,
    readonly cause: Cause,
    readonly wants: (cause: Cause) => boolean = everything,
    readonly lack: Lack | null = null,
  ) {}

  admits(cause: Cause): boolean {
    if (this.wants(cause) || this.lack?.isDue(cause)) return true;
    this.refused ??= cause;
    return false;
  }

  /**
   * The same, of an echo that is parked in a `tap`. A write by hand waits for that only to avoid
   * a glitch, since a flag around the write would be down by then.
   */
  needsParked(cause: Cause): boolean {
    if (this.mode !== Mode.TakeIn) return this.admits(cause);
    this.refused ??= cause;
    return this.lack?.isDue(cause) === true;
  }

  /** Whether a value that it does not admit may be in front of one that it does. */
  looksPast(cause: Cause): boolean {
    if (this.prober !== null || cause.tie < this.cause.tie) return true;
    return this.lack?.looksPast(cause) === true;
  }

  /** A demand for the same value's sake. What blocks that one blocks this one. */
  derive(mode: Mode, wants: (cause: Cause) => boolean, lack = this.lack): Demand {
    const derived = new Demand(mode, this.cause, wants, lack);
    derived.parent = this;
    derived.isForCallback = this.isForCallback;
    return derived;
  }

  block(feed: Feed): void {
    this.blocker ??= feed;
    this.parent?.block(feed);
  }
}

function everything(): boolean {
  return true;
}

export function nothing(): boolean {
  return false;
}

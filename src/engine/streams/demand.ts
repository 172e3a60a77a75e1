import { Trait, type Cause } from '../core/cause';
import type { Feed } from '../core/feed';
import type { View } from '../core/view';
import { sees } from './steps';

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

  /** @param cause That of the value for whose sake it is made. */
  constructor(
    readonly mode: Mode,
    readonly cause: Cause,
    readonly view: View,
    readonly wants: (cause: Cause) => boolean = everything,
  ) {}

  admits(cause: Cause): boolean {
    if (sees(this.view, cause) && this.wants(cause)) return true;
    this.refused ??= cause;
    return false;
  }

  /** Whether a value that it does not admit may be in front of one that it does. */
  looksPast(cause: Cause): boolean {
    if (cause.traits & Trait.Lagging) return true;
    return (cause.since < this.cause.until || this.mode === Mode.Peek) && sees(this.view, cause);
  }

  block(feed: Feed): void {
    this.blocker ??= feed;
  }
}

function everything(): boolean {
  return true;
}

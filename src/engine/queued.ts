import { atStep, replaced, type Cause } from './cause';
import { ctx } from './context';
import type { Hub } from './hub';
import { Kind } from './notification';
import type { StreamJob } from './staging';

/** An event that could not be pushed when it was written. */
export class Queued implements StreamJob {
  published = false;
  next: Queued | null = null;
  /** The delivery in which it was written. */
  readonly writer = ctx.feed;

  /** @param fedBack Written while the hub, or a share of it, was delivering. It is never pulled. */
  constructor(
    private hub: Hub | null,
    readonly index: number,
    readonly kind: Kind,
    readonly value: unknown,
    public cause: Cause,
    readonly fedBack: boolean,
  ) {}

  publish(): void {
    this.published = true;
    if (!this.fedBack) this.hub?.markTaps(this.cause);
  }

  anticipate(): void {
    if (this.kind === Kind.Next && this.hub?.memory?.keepsLatest) this.cause = replaced(this.cause);
  }

  perform(): void {
    this.hub?.pushThrough(this.index);
  }

  /** Its transaction has failed. */
  cancel(): void {
    this.hub = null;
  }

  /**
   * It waits behind `previous`. Joins may now pull both, so their causes must tell them apart.
   *
   * @param written It is a write of its own, and not passed on from upstream.
   * @param replaces Only the latest value of a batch counts for this hub.
   */
  follow(previous: Queued, written: boolean, replaces: boolean): void {
    const hub = this.hub!;
    if (replaces && this.kind === Kind.Next && !previous.published) {
      previous.cause = replaced(previous.cause);
    }
    if (!previous.cause.steps?.has(hub))
      previous.cause = atStep(previous.cause, hub, previous.index);
    const repeat = this.cause.repeat || (written && !previous.cause.replaced);
    this.cause = { ...atStep(this.cause, hub, this.index), repeat };
  }
}

/** The values of a hub's queued events, up to and including `last`. */
export function valuesUpTo(hub: Hub, last: Queued | null): unknown[] {
  const values: unknown[] = [];
  for (
    let event = last && hub.firstQueued;
    event && event.index <= last!.index;
    event = event.next
  ) {
    if (event.kind === Kind.Next) values.push(event.value);
  }
  return values;
}

import { Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import type { Place } from '../core/feed';
import type { Kind } from '../core/notification';
import type { Job } from '../core/turn';
import type { Hub } from './hub';

/** An entry in the log of a hub. As a job, it is the push that takes it to all taps. */
export class HubEvent implements Job {
  /** If a pull has brought it, the place from which the other taps may get it. */
  place: Place | null = null;
  /** It is among `ctx.repeats`. */
  isRepeat = false;

  /** @param hub Becomes `null` if its transaction fails. */
  constructor(
    public hub: Hub | null,
    public index: number,
    public kind: Kind,
    public value: unknown,
    public cause: Cause,
  ) {}

  perform(): void {
    const { place, cause } = this;
    if (this.isRepeat) ctx.repeats--;
    this.isRepeat = false;
    if (place !== null && place.feed.served < place.index) return place.feed.afterwards(this);
    if (place === null && cause.traits & Trait.Batched && cause.order > ctx.position) {
      ctx.position = cause.order;
    }
    this.hub?.push(this.index);
  }
}

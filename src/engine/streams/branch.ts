import type { Observer } from 'rxjs';
import { ctx } from '../core/context';
import type { Cone } from '../core/habits';
import { Kind } from '../core/notification';
import type { Demand } from './demand';
import type { Gate } from './gate';
import type { Hub } from './hub';
import { Relay } from './relay';
import { StreamFeed } from './stream-feed';

/** Feeds a hub from inside a join, as `window` does. It takes the place of the one before it. */
export class Branch<T> extends StreamFeed implements Observer<T> {
  constructor(
    readonly gate: Gate,
    subject: Observer<T>,
    hub: Hub,
  ) {
    super(new Relay(subject, hub).intake);
    hub.upstream!.live = true;
    this.sink?.grow(true);
    hub.expose();
    gate.feed.branch = this;
    if (gate.feed.marked) this.mark();
  }

  next(value: T): void {
    this.deliver(Kind.Next, value, ctx.cause);
    this.wake();
  }

  error(error: unknown): void {
    this.deliver(Kind.Error, error, ctx.cause);
    this.wake();
  }

  complete(): void {
    this.deliver(Kind.Complete, undefined, ctx.cause);
    this.wake();
  }

  pull(demand: Demand): void {
    this.gate.pull(demand);
    this.marked = this.gate.feed.marked;
  }

  collect(cone: Cone): void {
    cone.add(this.gate.feed);
  }

  isPending(): boolean {
    return false;
  }

  perform(): void {
    this.wake();
  }
}

import { Feed, type Demand, type Host } from './feed';

/** A second way out of a feed, beside its sink. */
export class Branch implements Host {
  readonly feed: Feed;

  constructor(
    readonly from: Feed,
    target: Feed,
  ) {
    this.feed = new Feed(this, target);
  }

  settle(demand: Demand): void {
    if (this.from.marked) this.from.host.settle(demand);
    if (!this.from.marked) this.feed.unmark();
  }
}

import { Feed, type Demand, type Guard } from './feed';

/** A place that feeds lead to: an input of a join, a join, a shared stream or a held one. */
export class Junction extends Feed {
  /** The feeds that were marked in this turn. Made on first use: many junctions never need it. */
  protected due: (Feed | null)[] | null = null;
  protected dueCount = 0;
  /** Pulls in progress. One can run inside another, and only the outermost may shift `due`. */
  protected pulls = 0;
  guard: Guard | null;

  constructor(sink: Junction | null) {
    super(sink);
    this.guard = sink === null ? null : sink.guard;
  }

  /** Notes that `feed` may deliver in this turn. */
  expect(feed: Feed): void {
    if (!feed.listed) {
      feed.listed = true;
      if (this.due === null) this.due = [feed];
      else this.due[this.dueCount] = feed;
      this.dueCount++;
    }
    if (!this.marked) this.mark();
  }

  settle(demand: Demand): void {
    this.pulls++;
    for (let i = 0; i < this.dueCount; i++) {
      const feed = this.due![i]!;
      if (feed.marked && !this.pullOne(feed, demand)) break;
    }
    if (--this.pulls === 0 && this.prune()) this.marked = false;
  }

  /** Returns false to leave the feeds after this one alone. */
  protected pullOne(feed: Feed, demand: Demand): boolean {
    feed.settle(demand);
    return true;
  }

  /** Drops the settled feeds from `due`. Returns true if none is left. */
  protected prune(): boolean {
    const due = this.due!;
    let kept = 0;
    for (let i = 0; i < this.dueCount; i++) {
      const feed = due[i]!;
      due[i] = null;
      if (feed.marked) due[kept++] = feed;
      else feed.listed = false;
    }
    this.dueCount = kept;
    return kept === 0;
  }

  override reset(): void {
    super.reset();
    this.pulls = 0;
    while (this.dueCount !== 0) this.due![--this.dueCount] = null;
  }
}

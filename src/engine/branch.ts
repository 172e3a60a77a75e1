import { Feed, type Demand } from './feed';
import type { Junction } from './junction';

/** A second way out of a feed, beside its sink. */
export class Branch extends Feed {
  constructor(
    readonly from: Feed,
    target: Junction,
  ) {
    super(target);
  }

  settle(demand: Demand): void {
    if (this.from.marked) this.from.settle(demand);
    if (!this.from.marked) this.marked = false;
  }
}

import { NO_CAUSE, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import type { Kind } from '../../core/notification';
import { Demand, Mode } from '../demand';
import type { Port } from '../port';
import { answered, gapsOf, holding, isAhead, lackOf, Trail, withGaps } from '../versions';
import { RankedGate } from './ranked-gate';

/** What it emits for one input holds what the other has brought before: `sample`, `buffer`. */
export class SamplingGate extends RankedGate {
  private readonly trail = new Trail();
  /** What the source alone has brought. */
  private readonly taken = new Trail();
  private source: Port | null = null;
  /** The last value that it has passed on is the source's. */
  private hasUnsampled = false;

  /** The notifier's value asks for all that is due of the source, unless it overtakes that by hand. */
  protected override demandOf(rival: Port, port: Port, cause: Cause): Demand {
    const wants = (theirs: Cause): boolean => this.precedes(rival, theirs, port, cause);
    return new Demand(
      Mode.Take,
      cause,
      wants,
      rival.rank === 0 && ctx.stuck === 0 ? lackOf(this.taken.get(), cause) : null,
    );
  }

  override prepare(port: Port, _kind: Kind, cause: Cause): Cause {
    const trail = this.trail.get();
    if (port.rank === 0) {
      this.source = port;
      this.taken.extend(cause);
    }
    // A value that is pulled in, or follows another, may replace one that a join below has a match for.
    const maySkip = ctx.place !== null || (this.hasUnsampled && ctx.latest !== 0);
    const isReplacing = port.rank === 0 && maySkip && trail !== NO_CAUSE;
    this.hasUnsampled = port.rank === 0;
    const gaps = isReplacing || isAhead(trail, cause) ? gapsOf(trail) : trail.gaps;
    const both = this.trail.set(withGaps(holding(cause, trail), gaps));
    // The value is the source's, so a later version that the notifier has is only sighted.
    return port.rank === 0 ? both : answered(this.taken.get(), both, this.source?.unfinished);
  }
}

import { NO_CAUSE, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import type { Kind } from '../../core/notification';
import { Gate } from '../gate';
import type { Port } from '../port';
import { answered, gapsOf, Trail, withGaps } from '../versions';

/** What it emits for one input holds what the other has brought before: `sample`, `buffer`. */
export class SamplingGate extends Gate {
  private readonly trail = new Trail();

  protected override pass(port: Port, kind: Kind, value: unknown, cause: Cause): void {
    const trail = this.trail.get();
    // A value that is pulled in may replace one that would have been emitted at its own place.
    const isReplacing = port.rank === 0 && ctx.place !== null && trail !== NO_CAUSE;
    const gaps = isReplacing ? gapsOf(trail) : trail.gaps;
    super.pass(port, kind, value, this.trail.set(withGaps(answered(cause, trail), gaps)));
  }
}

/** Gates for operators that do not pass on every outer value. */
import { NO_CAUSE, type Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import type { Kind } from '../../core/notification';
import type { Port } from '../port';
import { answered, gapsOf, holding, Trail, withGaps } from '../versions';
import { EagerGate } from './eager-gate';

/** While an inner runs, outer values are dropped: `exhaustMap`, `throttle`. */
export class ExhaustingGate extends EagerGate {
  override isExclusive = true;
  override readonly drops = true;
}

/** Another input makes it emit what it has kept of the source's values: `audit`, `bufferWhen`. */
export class KeepingGate extends EagerGate {
  protected readonly sourceRank: number = 0;
  private readonly taken = new Trail();
  /** A closing that it subscribes next must not hear an event that an earlier one has heard. */
  private readonly heard = new Trail();

  override prepare(port: Port, kind: Kind, cause: Cause, value: unknown): Cause {
    const isSource = port.rank === this.sourceRank;
    const taken = isSource ? this.taken.extend(cause) : this.taken.get();
    if (!isSource && taken !== NO_CAUSE && ctx.latest !== 0) {
      // It stands in for the values that it has replaced.
      cause = withGaps(answered(taken, holding(this.heard.extend(cause), taken)), gapsOf(taken));
    }
    return super.prepare(port, kind, cause, value);
  }
}

/** The openings are its first input: `bufferToggle`. */
export class TogglingGate extends KeepingGate {
  protected override readonly sourceRank = 1;
}

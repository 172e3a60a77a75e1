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

/** An inner makes it emit the last of the outer values: `audit`, `debounce`. */
export class AuditingGate extends EagerGate {
  private readonly taken = new Trail();

  override prepare(port: Port, kind: Kind, cause: Cause, value: unknown): Cause {
    const taken = port.rank === 0 ? this.taken.extend(cause) : this.taken.get();
    if (port.rank !== 0 && taken !== NO_CAUSE && ctx.latest !== 0) {
      // It stands in for the values that it has replaced.
      cause = withGaps(answered(taken, holding(cause, taken)), gapsOf(taken));
    }
    return super.prepare(port, kind, cause, value);
  }
}

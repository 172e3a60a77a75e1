import type { Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { Gate, isTie } from '../gate';
import type { Port } from '../port';

/** In a tie the earlier write goes first, and within one write the lower rank: `merge`, `race`. */
export class WriteOrderGate extends Gate {
  override rivalsOf(port: Port): number {
    // While the turn has one write, only rank decides.
    return ctx.latest === 0 ? port.rank : Infinity;
  }

  protected override wins(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    return isTie(theirs, ours) && (theirs.order - ours.order || rival.rank - port.rank) < 0;
  }
}

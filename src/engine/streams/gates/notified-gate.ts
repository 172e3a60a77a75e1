import type { Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import { Mode, type Demand } from '../demand';
import type { Port } from '../port';
import { isCommitted } from '../view';
import { RankedGate } from './ranked-gate';

/**
 * Its input of rank 0 has no values for anybody, and only closes or opens it: `takeUntil`, `skipUntil`.
 * A callback that writes or subscribes must not bring that forward, or its next write would be lost:
 *
 *     destroyed ┬ subscriber: busy.next(true), and then text.next('last')
 *               └ takeUntil of text ─ combineLatest with busy     takes in no `destroyed` for `busy`
 */
export class NotifiedGate extends RankedGate {
  protected override demandAt(port: Port, demand: Demand): Demand {
    const { mode, cause, lack } = demand;
    const isSubscribing = demand.isForCallback || ctx.apartAt !== 0;
    const isForWrite = mode === Mode.TakeIn && cause.tie !== 0;
    if (port.rank !== 0 || mode > Mode.TakeIn || !(isSubscribing || isForWrite)) return demand;
    const keepsPlace = (theirs: Cause): boolean =>
      isSubscribing ? isCommitted(theirs) : theirs.tie < cause.tie && !lack?.isDue(theirs);
    return demand.derive(mode, (theirs) => !keepsPlace(theirs) && demand.admits(theirs), null);
  }
}

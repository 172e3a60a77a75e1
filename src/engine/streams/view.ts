/**
 * A subject may have events that the graph has yet to take in: those behind the one that it is
 * delivering. A *view* says who gets them early.
 *
 *     null        nobody. This is how values usually travel
 *     PRESENT     whoever asks: a read, a new subscription, `withLatestFrom`
 *     a cause     the same, except from the fan-outs with which that cause has to stay in step
 *
 * A view only chooses among consistent results. Law 1 rests on `Lack`, and not on this.
 */
import { NO_CAUSE, Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { isAhead, isLaterOutput } from './versions';

export const PRESENT = NO_CAUSE;

export function withView<T>(view: Cause | null, work: () => T): T {
  const outer = ctx.view;
  ctx.view = view;
  try {
    return work();
  } finally {
    ctx.view = outer;
  }
}

/** Whether the running code is to get `theirs` later, and an earlier value for now. */
export function isHidden(theirs: Cause, cause = ctx.cause): boolean {
  const { view } = ctx;
  if ((view !== null && isAhead(theirs, view)) || isLaterOutput(theirs, cause)) return true;
  // Events come one by one. Of a value that is stored, whoever asks gets the latest.
  const isEvent = (theirs.traits & (Trait.Several | Trait.Update)) === Trait.Several;
  return isEvent && theirs.tie === cause.tie && isAhead(theirs, cause);
}

/** Whether `cause` is of a write that the batch which is being delivered has yet to come to. */
export function isToCome({ tie, order, traits }: Cause): boolean {
  if (tie === ctx.cause.tie) return order > ctx.cause.order;
  return (traits & Trait.Batched) !== 0 && tie !== ctx.batch && order > ctx.position;
}

/** Whether it is not of a write of the batch that is open. */
export function isCommitted({ tie }: Cause): boolean {
  return ctx.batch === 0 || tie !== ctx.batch;
}

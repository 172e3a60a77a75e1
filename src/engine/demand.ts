import { isAfter, type Cause } from './cause';
import { ctx } from './context';
import { pull, type Demand } from './feed';

/** Whether a value with `cause` is in step with one that has `other`, or behind it. */
export function isInStep(cause: Cause, other: Cause): boolean {
  return cause.steps === null || !isAfter(cause.steps, other.steps);
}

/** Asks for all that this turn has in store, as far as it is in step with the running delivery. */
export function wholeTurn(): Demand {
  const now = ctx.cause;
  return { pullId: ++pull.count, admits: (cause) => isInStep(cause, now) };
}

/** Asks for what follows from the running write and from those before it. */
export function upToNow(): Demand {
  const now = ctx.cause;
  return {
    pullId: ++pull.count,
    admits: (cause) => cause.order <= now.order && isInStep(cause, now),
  };
}

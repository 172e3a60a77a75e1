import { isAfter, type Cause } from './cause';
import { ctx } from './context';
import { pull, type Demand } from './feed';

/** Whether a value with `cause` is in step with the running delivery, or behind it. */
export function isInStep(cause: Cause): boolean {
  return cause.steps === null || !isAfter(cause.steps, ctx.cause.steps);
}

/** Asks for all that this turn has in store, as far as it is in step with the running delivery. */
export function wholeTurn(): Demand {
  const { steps } = ctx.cause;
  return { pullId: ++pull.count, admits: (cause) => !isAfter(cause.steps, steps) };
}

/** Asks for what follows from the running write and from those before it. */
export function upToNow(): Demand {
  const { order, steps } = ctx.cause;
  return {
    pullId: ++pull.count,
    admits: (cause) => cause.order <= order && !isAfter(cause.steps, steps),
  };
}

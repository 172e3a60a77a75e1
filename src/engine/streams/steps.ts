/** Comparing and joining causes, and the views that they set. */
import { Cause, Trait } from '../core/cause';
import { ctx } from '../core/context';
import type { FanOut, Steps, View } from '../core/view';

export const PRESENT: View = { horizon: Infinity, steps: null };

/** Whether `a` follows from a later event of some fan-out than `b`, and from no earlier one. */
export function isAhead(a: Steps | null, b: Steps | null): boolean {
  if (a === null || b === null) return false;
  let ahead = false;
  for (const [fanOut, { from, to }] of a) {
    const limit = b.get(fanOut)?.to ?? to;
    if (to < limit) return false;
    ahead ||= from > limit;
  }
  return ahead;
}

/** Whether `a` has taken in a later event of some fan-out than `b`. */
export function reaches(a: Steps | null, b: Steps | null): boolean {
  return [...(a ?? [])].some(([fanOut, { to }]) => to > (b?.get(fanOut)?.to ?? to));
}

export function sees(view: View, cause: Cause): boolean {
  return cause.since <= view.horizon && !isAhead(cause.steps, view.steps);
}

/** Whether `cause` is of a write that the batch which is being delivered has yet to come to. */
export function isToCome({ tie, order, traits }: Cause): boolean {
  if (tie === ctx.cause.tie) return order > ctx.cause.order;
  return (traits & Trait.Batched) !== 0 && tie !== ctx.batch && order > ctx.position;
}

/** The steps of both. Where both have a fan-out, `pick` chooses its last event. */
export function joinSteps(
  a: Steps | null,
  b: Steps | null,
  pick: (a: number, b: number) => number = Math.max,
): Steps | null {
  if (a === null || b === null || a === b) return a ?? b;
  const steps = new Map(a);
  for (const [fanOut, step] of b) {
    const { from, to } = steps.get(fanOut) ?? step;
    steps.set(fanOut, { from: Math.min(from, step.from), to: pick(to, step.to) });
  }
  return steps;
}

/** `view`, with none of its limits behind what `cause` has taken in. */
export function widened(view: View, cause: Cause | null): View {
  if (cause === null) return view;
  // Whoever sees a later instant sees every event before it.
  if (cause.until > view.horizon) return { horizon: cause.until, steps: null };
  if (!reaches(cause.steps, view.steps)) return view;
  const steps = new Map(joinSteps(view.steps, cause.steps));
  for (const fanOut of steps.keys()) if (!view.steps!.has(fanOut)) steps.delete(fanOut);
  return { horizon: view.horizon, steps };
}

/** What a value with `cause` may see, on its way from here. It is held to `steps`. */
export function viewOf(cause: Cause, steps = cause.steps): View {
  const view = ctx.view === null ? PRESENT : widened(ctx.view, cause);
  if (steps === null) return view;
  const horizon = isReplaced(steps) ? cause.until : view.horizon;
  return { horizon, steps: joinSteps(view.steps, steps, (_, own) => own) };
}

/** A value that has been replaced belongs to the past, and so does not see later writes. */
export function isReplaced(steps: Steps): boolean {
  return [...steps].some(
    ([{ holdsValue, written, ending }, { to }]) => holdsValue && to < written - (ending ? 1 : 0),
  );
}

/**
 * What code sees that reads or subscribes by hand: the latest value of everything. Only events
 * that are yet to be delivered have not happened.
 */
export function viewByHand(): View {
  const view = { horizon: Infinity, steps: viewOf(ctx.cause).steps };
  return view.steps === null || isOfValues(view) ? PRESENT : view;
}

/** Whether `view` hides newer values, and not only events that are yet to be delivered. */
export function isOfValues({ horizon, steps }: View): boolean {
  return horizon !== Infinity || [...(steps?.keys() ?? [])].some((fanOut) => fanOut.holdsValue);
}

/** `steps`, without those of fan-outs that hold a value. */
export function ofEvents(steps: Steps | null): Steps | null {
  if (steps === null) return null;
  const kept = [...steps].filter(([fanOut]) => !fanOut.holdsValue);
  return kept.length === 0 ? null : new Map(kept);
}

export function copyOf(cause: Cause, change: Partial<Cause>): Cause {
  return Object.assign(new Cause(0, 0, 0, 0), cause, change);
}

/** The cause of a value that brings the news of both. */
export function join(a: Cause, b: Cause): Cause {
  if (a === b) return a;
  const { tie, order } = a.tie > b.tie || (a.tie === b.tie && a.order < b.order) ? a : b;
  const joined = new Cause(Math.min(a.since, b.since), tie, order, a.traits | b.traits);
  joined.until = Math.max(a.until, b.until);
  joined.taken = a.taken | b.taken;
  if (a.steps === null && b.steps === null) return joined;
  const steps = (joined.steps = new Map(joinSteps(a.steps, b.steps)));
  for (const [fanOut, { to }] of steps) {
    // Whoever needs the news that has no such step needs this value, at whatever step.
    if (!a.steps?.has(fanOut) || !b.steps?.has(fanOut)) steps.set(fanOut, { from: 0, to });
  }
  return joined;
}

/** `cause`, for a value that comes in place of one with `skipped`: who needs that, needs this. */
export function standingIn(cause: Cause, skipped: Cause): Cause {
  if (cause === skipped) return cause;
  const from = (fanOut: FanOut): number => skipped.steps?.get(fanOut)?.from ?? 0;
  const steps = [...(cause.steps ?? [])].map(
    ([fanOut, step]) => [fanOut, { ...step, from: Math.min(step.from, from(fanOut)) }] as const,
  );
  return copyOf(cause, {
    since: Math.min(cause.since, skipped.since),
    taken: cause.taken | skipped.taken,
    traits: cause.traits & ~Trait.Repeat,
    steps: cause.steps && new Map(steps),
  });
}

/** `cause`, for a value that also holds what `earlier` has taken in. */
export function holding(cause: Cause, earlier: Cause): Cause {
  const until = Math.max(cause.until, earlier.until);
  const taken = cause.taken | earlier.taken;
  if (until === cause.until && taken === cause.taken && earlier.steps === null) return cause;
  const held = new Cause(cause.since, cause.tie, cause.order, cause.traits);
  held.until = until;
  held.taken = taken;
  // Which version of a value it holds matters only within one instant.
  const past = earlier.until < cause.until ? ofEvents(earlier.steps) : earlier.steps;
  held.steps = holdingSteps(cause.steps, past);
  return held;
}

/** A step of which a value brings no news stands for all the events before it too. */
function holdingSteps(news: Steps | null, earlier: Steps | null): Steps | null {
  if (earlier === null) return news;
  const steps = new Map(news);
  for (const [fanOut, past] of earlier) {
    const { from, to } = steps.get(fanOut) ?? { from: 0, to: 0 };
    steps.set(fanOut, { from, to: Math.max(to, past.to) });
  }
  return steps;
}

export function withStep(steps: Steps | null, fanOut: FanOut, index: number): Steps {
  return new Map(steps).set(fanOut, { from: index, to: index });
}

/** What a node has taken in so far in this turn. */
export class Trail {
  private cause: Cause | null = null;
  private turn = -1;

  get(): Cause | null {
    return this.turn === ctx.turn ? this.cause : null;
  }

  /** Returns the cause for a value that has `cause` and holds all that came before. */
  extend(cause: Cause): Cause {
    const held = this.turn === ctx.turn ? holding(cause, this.cause!) : cause;
    this.turn = ctx.turn;
    if (this.cause !== held) this.cause = held;
    return held;
  }
}

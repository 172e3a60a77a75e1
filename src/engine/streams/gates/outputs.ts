import { Trait, type Cause } from '../../core/cause';
import type { FanOut, View } from '../../core/view';
import { copyOf, withStep } from '../steps';

/**
 * Numbers what an operator with several ways out emits. One value may fill a window, close it and
 * open the next. These have one cause, but they are no tie, and as *steps* they keep their order.
 */
export class Outputs implements FanOut {
  readonly holdsValue = false;
  written = 0;

  /** The cause of the next output. New windows and groups get the odd numbers. */
  next(cause: Cause, isStream = false): Cause {
    this.written += 2 - (this.written % 2) + (isStream ? 1 : 0);
    // The value that replaces this one may go to another window, so no join must wait for it.
    const traits = cause.traits & ~Trait.Replaced;
    return copyOf(cause, { traits, steps: withStep(cause.steps, this, this.written) });
  }

  /** Whether `view` is held to an output so far, and so sees none that is to come. */
  endsAt(view: View): boolean {
    return view.steps?.has(this) === true;
  }
}

/** The operators that have handed a join its inners, as `groupBy` does a `mergeMap`. */
export class Suppliers {
  private readonly known = new WeakSet<FanOut>();

  add(outputs: Outputs): this {
    this.known.add(outputs);
    return this;
  }

  /** Whether the value comes from one of them, and so has been put in order already. */
  has({ steps }: Cause): boolean {
    for (const fanOut of steps?.keys() ?? []) if (this.known.has(fanOut)) return true;
    return false;
  }

  /** The cause of an inner's value as it leaves the join. In one stream it needs no such steps. */
  without(cause: Cause): Cause {
    if (!this.has(cause)) return cause;
    const kept = [...cause.steps!].filter(([fanOut]) => !this.known.has(fanOut));
    return copyOf(cause, { steps: kept.length === 0 ? null : new Map(kept) });
  }
}

/** `suppliers`, and the operator whose new window or group has `cause`, if there is one. */
export function withSupplier(suppliers: Suppliers | null, { steps }: Cause): Suppliers | null {
  if (steps === null) return suppliers;
  for (const [fanOut, step] of steps) {
    if (fanOut instanceof Outputs && step.to % 2 === 1) (suppliers ??= new Suppliers()).add(fanOut);
  }
  return suppliers;
}

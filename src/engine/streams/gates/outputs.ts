import type { Cause } from '../../core/cause';
import type { FanOut, View } from '../../core/view';
import { copyOf, withStep } from '../steps';

/**
 * Numbers what an operator with several ways out emits. One value may fill a window, close it and
 * open the next. These have one cause, but they are no tie, and as *steps* they keep their order.
 */
export class Outputs implements FanOut {
  readonly holdsValue = false;
  written = 0;
  /** The number of the last output that was a new window or group. */
  announced = -1;

  /** The cause of the next output. */
  next(cause: Cause): Cause {
    return copyOf(cause, { steps: withStep(cause.steps, this, ++this.written) });
  }

  /** Whether `view` is held to an output so far, and so sees none that is to come. */
  endsAt(view: View): boolean {
    return view.steps?.has(this) === true;
  }
}

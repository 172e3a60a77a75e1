import type { Cause } from '../../core/cause';
import { ctx } from '../../core/context';
import type { Feed } from '../../core/feed';
import { Kind } from '../../core/notification';
import type { Steps, View } from '../../core/view';
import { Demand, Mode } from '../demand';
import { Gate } from '../gate';
import type { Entry, Port } from '../port';
import { ofEvents, PRESENT, viewOf } from '../steps';

/**
 * A gate that puts values of several inputs side by side, and so has to keep them in step.
 *
 * A value sees the present, unless a later write has brought another value behind it on the same
 * input. Then it sees the world as it was before that write:
 *
 *     n.next(99)      the gate holds 99, and finds 10 behind it
 *       n.next(10)    it joins 99 with the others as of 99, and then 10 with the present
 */
export class SteppingGate extends Gate {
  /** Whether a write has been made since the one behind `cause`. */
  protected isOvertaken(cause: Cause): boolean {
    return ctx.latest > cause.until;
  }

  /** Fetches what later writes bring to `port`. Returns a feed that has to return first. */
  protected peek(port: Port): Feed | null {
    const { cause } = port.first!;
    if (!this.isOvertaken(cause) || successorOf(port) !== null || !port.intake.marked) return null;
    const demand = new Demand(
      Mode.Peek,
      cause,
      ctx.view ?? PRESENT,
      ({ until }) => until > cause.until,
    );
    this.inputs.pull(port, demand);
    // Its place may come while the gate is still passing on the value before it.
    if (port.last?.isDue() === false) port.last.place!.feed.afterwards(this);
    return demand.blocker;
  }

  /** The steps to which `port`'s first value holds the others: those that it has more of to come. */
  protected limitsOf(port: Port): Steps | null {
    const { cause, next } = port.first!;
    if (cause.steps === null || next !== null) return cause.steps;
    if (port.intake.marked) this.inputs.pull(port, new Demand(Mode.Look, cause, PRESENT));
    return port.intake.marked ? cause.steps : ofEvents(cause.steps);
  }

  /** What `port`'s first value may see. */
  protected viewAt(port: Port): View {
    return this.before(port, viewOf(port.first!.cause, this.limitsOf(port)));
  }

  /** `view`, but only up to the write that has brought the next value of `port`. */
  protected before(port: Port, view: View): View {
    const successor = successorOf(port);
    if (successor === null) return view;
    const horizon = Math.max(successor.cause.since - 1, port.first!.cause.until);
    return horizon < view.horizon ? { horizon, steps: view.steps } : view;
  }

  /** A feed that has a value for `port` from a write before `cause`, if there is one. */
  protected lookBehind(port: Port, cause: Cause, found?: (cause: Cause) => void): Feed | null {
    if (!port.intake.marked || cause.since === 0) return null;
    const demand = new Demand(Mode.Look, cause, viewOf(cause), (theirs) => {
      const isEarlier = theirs.until < cause.since;
      if (isEarlier) found?.(theirs);
      return isEarlier;
    });
    this.inputs.pull(port, demand);
    return demand.blocker;
  }
}

/** The first value that `port` holds of a later instant than its first entry. */
function successorOf({ first, last }: Port): Entry | null {
  const { until } = first!.cause;
  if (last!.cause.until <= until) return null;
  let entry = first;
  while (entry !== null && (entry.cause.until <= until || entry.kind !== Kind.Next)) {
    entry = entry.next;
  }
  return entry;
}

import type { Cause } from '../engine/cause';
import { isInStep } from '../engine/demand';
import type { Port } from '../engine/port';
import { WriteOrderGate } from '../engine/write-order-gate';
import type { Fiber } from './fiber';
import { Until } from './fork';
import { Listener } from './listener';

function listenerOf(port: Port): Listener | null {
  return port.handler instanceof Listener ? port.handler : null;
}

/** Where a port's wait stands in the text of the flow. A stop comes before the body under it. */
function position(port: Port): number[] {
  const listener = listenerOf(port);
  if (!listener?.waiter) return [Infinity];
  const path = [listener.waiter instanceof Until ? -1 : listener.index];
  for (let fiber: Fiber | null = listener.waiter.fiber; fiber !== null; fiber = fiber.outer) {
    path.unshift(fiber.index);
  }
  return path;
}

/**
 * A flow hears its sources in the order of the writes, and within one write in the order of its
 * text. Two kinds of event go first whenever in the turn they were written: a stop, before the
 * body that it aborts, and any event that the flow waits for, before the source that it mirrors.
 */
export class FlowGate extends WriteOrderGate {
  private pullingStop = false;

  private overrules(rival: Port, cause: Cause, port: Port): boolean {
    const stop = listenerOf(rival)?.waiter;
    const listener = listenerOf(port);
    if (listener === null) return Boolean(stop);
    // A step that began in the course of a batch takes the rest of that batch as its future.
    if (!(stop instanceof Until) || cause.serial < stop.since) return false;
    let fiber = listener.waiter?.fiber.outer;
    while (fiber && fiber !== stop.fiber) fiber = fiber.outer;
    return Boolean(fiber);
  }

  /** A stop may be anywhere among the marked ports, so their order proves nothing. */
  protected override isContested(port: Port): boolean {
    return this.hasRival(port);
  }

  protected override tieOrder(a: Port, b: Port): number {
    const [first, second] = [position(a), position(b)];
    const at = first.findIndex((place, i) => place !== second[i]);
    return at < 0 ? 0 : first[at] - (second[at] ?? 0);
  }

  protected override precedes(rival: Port, port: Port): boolean {
    return this.overrules(rival, rival.feed.markedBy, port) || super.precedes(rival, port);
  }

  protected override pullPort(rival: Port, port: Port): void {
    this.pullingStop = this.overrules(rival, rival.feed.markedBy, port);
    super.pullPort(rival, port);
  }

  override admits(cause: Cause): boolean {
    return this.pullingStop ? isInStep(cause, this.pullingFor) : super.admits(cause);
  }

  protected override nextInLine(): Port {
    let port = super.nextInLine();
    for (;;) {
      const { cause } = port.first!;
      const stop = this.holding.find(
        (rival) =>
          this.overrules(rival, rival.first!.cause, port) && isInStep(rival.first!.cause, cause),
      );
      if (stop === undefined) return port;
      port = stop;
    }
  }
}

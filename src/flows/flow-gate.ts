import type { Cause } from '../engine/core/cause';
import { RankedGate } from '../engine/streams/gates/ranked-gate';
import type { Port } from '../engine/streams/port';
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
export class FlowGate extends RankedGate {
  override rivalsOf(): number {
    return Infinity;
  }

  protected override wins(rival: Port, theirs: Cause, port: Port, ours: Cause): boolean {
    if (overrules(rival, theirs, port)) return true;
    return (
      !overrules(port, ours, rival) && (theirs.order - ours.order || tieOrder(rival, port)) < 0
    );
  }

  /** What arrives while its bodies run, the flow keeps for itself. */
  protected override waitsAt(): boolean {
    return false;
  }
}

function overrules(rival: Port, cause: Cause, port: Port): boolean {
  const stop = listenerOf(rival)?.waiter;
  const listener = listenerOf(port);
  if (listener === null) return Boolean(stop);
  // A step that began in the course of a batch takes the rest of that batch as its future.
  if (!(stop instanceof Until) || (cause.order !== 0 && cause.order <= stop.since)) return false;
  let fiber = listener.waiter?.fiber.outer;
  while (fiber && fiber !== stop.fiber) fiber = fiber.outer;
  return Boolean(fiber);
}

function tieOrder(a: Port, b: Port): number {
  const [first, second] = [position(a), position(b)];
  const at = first.findIndex((place, i) => place !== second[i]);
  return at < 0 ? 0 : first[at] - (second[at] ?? 0);
}

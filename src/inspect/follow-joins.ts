/** Records the runs of joins and flows. A gate may hold a value, so its cause is kept beside it. */
import { CombiningGate } from '../engine/streams/gates/combining-gate';
import { BranchingGate } from '../engine/streams/gates/branching-gate';
import { EagerGate } from '../engine/streams/gates/eager-gate';
import { ctx } from '../engine/core/context';
import { Gate } from '../engine/streams/gate';
import { Kind } from '../engine/core/notification';
import { GateFeed } from '../engine/streams/gate-feed';
import { StreamFeed } from '../engine/streams/stream-feed';
import { Port } from '../engine/streams/port';
import { Runner } from '../flows/runner';
import type { Crossings, Feeding } from './crossings';
import type { Step } from './journal';
import { bodies } from './nodes';
import { preview } from './preview';
import type { Tracer } from './tracer';

interface Arrival extends Feeding {
  readonly value: unknown;
}

/** Returns what must hear of each value that is given to a subscriber, to see what joins emit. */
export function followJoins(
  tracer: Tracer,
  crossings: Crossings,
): (subscriber: object, value: unknown) => void {
  const { journal } = tracer;
  const waiting = new Map<Gate, Map<Port, Arrival[]>>();
  tracer.sweepers.push(() => waiting.clear());
  /** The step of each gate that is passing a value, by the subscriber of its output. */
  const passing = new Map<object, Step>();

  function receive(port: Port, value: unknown, proceed: () => unknown): unknown {
    const { gate } = port;
    // The end of a pause comes from the turn's own loop, and not from the write that runs that loop.
    const isUnprompted = ctx.inTurn && ctx.route === null && ctx.depth === 0;
    const frame = isUnprompted && !tracer.frame?.fanOut ? null : tracer.frame;
    const ports = waiting.get(gate) ?? new Map<Port, Arrival[]>();
    const arrivals = ports.get(port) ?? [];
    const replay = port.subscribing;
    arrivals.push({ port, value, cause: frame?.cause(), lane: frame?.fanOut?.lane, replay });
    waiting.set(gate, ports.set(port, arrivals));
    return journal.during(proceed);
  }

  /** The arrival that is being passed, and then those that were stored to be combined with it. */
  function take(gate: Gate, port: Port, value: unknown): Arrival[] {
    const ports = waiting.get(gate);
    const own = ports?.get(port) ?? [];
    const taken = own
      .splice(0, own.findIndex((each) => Object.is(each.value, value)) + 1)
      .slice(-1);
    for (const [other, arrivals] of ports ?? []) {
      const isStored = gate instanceof CombiningGate && other !== port && arrivals.length !== 0;
      if (isStored) taken.push(...arrivals.splice(0, arrivals.length - heldBy(other)).slice(-1));
      if (arrivals.length === 0) ports!.delete(other);
    }
    return taken;
  }

  function runAs(gate: Gate, step: Step, proceed: () => unknown): unknown {
    const out = gate.out;
    const outer = passing.get(out);
    passing.set(out, step);
    try {
      return tracer.under(step, proceed);
    } finally {
      if (outer === undefined) passing.delete(out);
      else passing.set(out, outer);
    }
  }

  tracer.listen(Port.prototype, 'storeAtOnce', () => false);
  tracer.listen(Port.prototype, 'receive', (port, [, value]: [Kind, unknown], proceed) => {
    const { gate } = port;
    // Outside a turn, an eager gate is no more a node than a stock operator is.
    const isNode = ctx.inTurn || !(gate instanceof EagerGate) || gate instanceof BranchingGate;
    return isNode ? receive(port, value, proceed) : proceed();
  });

  tracer.listen(
    StreamFeed.prototype,
    'deliver',
    (feed, [kind, value]: [Kind, unknown], proceed) => {
      if (!(feed instanceof GateFeed)) return proceed();
      const [{ gate }, port] = [feed, feed.inputs.passing!];
      const arrivals = take(gate, port, value).sort((a, b) => a.port.rank - b.port.rank);
      const causes = arrivals.flatMap(({ cause }) => cause ?? []);
      // What ends a flow's pause has no cause but the run that began it.
      const previous = journal.lastStepOf(gate);
      if (causes.length === 0 && previous && journal.isOfThisTurn(previous)) causes.push(previous);
      const step = journal.add(gate, { action: 'run' }, causes);
      const lane = arrivals.find((each) => each.port === port)?.lane;
      if (lane !== undefined) tracer.lanes.set(step, lane);
      if (arrivals.every(({ replay }) => replay)) tracer.demanded.add(step);
      if (kind === Kind.Next) crossings.check(gate, step, arrivals);
      return runAs(gate, step, proceed);
    },
  );

  tracer.listen(Gate.prototype, 'input', (gate, _, proceed) => {
    crossings.meet(gate);
    return proceed();
  });

  tracer.listen(Runner.prototype, 'start', (runner, _, proceed) => {
    bodies.set(runner.gate, runner);
    const step = tracer.note(runner.gate, { action: 'run' });
    tracer.demanded.add(step);
    return runAs(runner.gate, step, proceed);
  });

  return (subscriber, value) => {
    const step = passing.get(subscriber);
    if (step !== undefined) step.after = preview(value);
  };
}

export function heldBy(port: Port): number {
  let count = 0;
  for (let entry = port.first; entry !== null; entry = entry.next) count++;
  return count;
}

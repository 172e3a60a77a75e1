/** Subscribing to a hub, perhaps in mid-turn: which events are past, and what is replayed. */
import type { Subscriber } from 'rxjs';
import { ctx, isClearToDeliver } from './context';
import { isInStep, upToNow, wholeTurn } from './demand';
import type { Hub } from './hub';
import { HubTap, IDLE } from './hub-tap';
import { makeUpMarks } from './lazy-marks';
import { Kind } from './notification';
import type { Queued } from './queued';
import { Intake } from './rxjs-internals';
import { unstageEarly } from './staging';
import { withinTurn } from './turn';

const NOTHING: readonly unknown[] = [];

/** Pulls what a subscriber that joins now has to count as past. */
export function settleForNewcomer(hub: Hub): void {
  const replays = hub.memory !== null;
  makeUpMarks();
  // A shared stream moves ahead of its batch only where its replay would otherwise be stale.
  if (ctx.depth !== 0 && ctx.undo === null && replays && hub.intake !== null) unstageEarly();
  if (hub.feed.marked) pullPast(hub, replays);
}

function pullPast(hub: Hub, replays: boolean): void {
  withinTurn(() => hub.settle(replays ? wholeTurn() : upToNow()));
}

export function admit(hub: Hub, subscriber: Subscriber<never>): void {
  settleForNewcomer(hub);
  const tap = new HubTap(hub, subscriber, hub.pushed);
  const passed = hub.firstQueued === null ? null : lastPast(hub, tap);
  if (passed !== null) tap.seen = passed.index;
  const ending = hub.ending !== null && hub.ending.index <= tap.seen ? hub.ending : null;
  if (ending === null) {
    tap.join();
    if (subscriber instanceof Intake && subscriber.tap === null && !subscriber.closed)
      subscriber.tap = tap;
    else subscriber.add(tap);
  }
  const values = hub.memory === null ? NOTHING : hub.memory.replay(hub, passed, ending !== null);
  if (values.length === 0 && ending === null) return;
  if (isClearToDeliver()) greet(hub, tap, values, ending, true);
  else greetWithinTurn(hub, tap, values, ending);
}

// Apart from `admit`, which would otherwise allocate this closure's scope for every subscriber.
function greetWithinTurn(
  hub: Hub,
  tap: HubTap,
  values: readonly unknown[],
  ending: Hub['ending'],
): void {
  const nested = ctx.inTurn;
  withinTurn(() => greet(hub, tap, values, ending, nested));
}

function greet(
  hub: Hub,
  tap: HubTap,
  values: readonly unknown[],
  ending: Hub['ending'],
  nested: boolean,
): void {
  const wasEmpty = hub.firstQueued === null;
  hub.replays++;
  try {
    for (let i = 0; i < values.length && tap.subscriber?.closed === false; i++) {
      tap.deliver(Kind.Next, values[i]);
    }
  } finally {
    hub.replays--;
  }
  if (ending !== null) tap.deliver(ending.kind, ending.value);
  // What the subscriber wrote during its replay is delivered before `subscribe` returns, unless
  // it is part of a join, which is in no state yet to take a further write.
  else if (nested && wasEmpty && ctx.depth === 0 && tap.feed.sink === null)
    hub.pushThrough(hub.written);
}

/** The last of the queued events that came before a new tap. */
function lastPast(hub: Hub, tap: HubTap): Queued | null {
  let event = hub.firstQueued!;
  if (!isPast(hub, tap, event)) return null;
  // Else each subscription in the course of a long batch would walk all of it.
  if (isPast(hub, tap, hub.lastQueued!)) return hub.lastQueued;
  while (isPast(hub, tap, event.next!)) event = event.next!;
  return event;
}

/** While a batch is delivered, its later writes are yet to happen. A replay includes them. */
function isPast(
  hub: Hub,
  tap: HubTap,
  { published, fedBack, writer, index, cause }: Queued,
): boolean {
  if (!published || !ctx.inTurn) return true;
  // A join other than the writer is still being given the value before it, and must stay in step.
  if (fedBack) return hub.memory === null || tap.feed.sink === null || writer?.busy === true;
  if (hub.inFlight !== IDLE && index > hub.inFlight) return false;
  return isInStep(cause, ctx.cause) && (hub.memory !== null || cause.order <= ctx.cause.order);
}

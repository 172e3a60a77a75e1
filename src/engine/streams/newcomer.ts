/** Subscribing to a hub, perhaps in mid-turn: which events are past, and what is replayed. */
import type { Subscriber } from 'rxjs';
import type { Cause } from '../core/cause';
import { ctx, isClearToDeliver } from '../core/context';
import type { End } from '../core/feed';
import { withinTurn } from '../core/turn';
import type { View } from '../core/view';
import { Demand, Mode } from './demand';
import { Delivery, obey } from './guard';
import type { Hub } from './hub';
import { endOf } from './intake';
import { holding, isToCome, viewByHand, viewOf } from './steps';
import type { StreamFeed } from './stream-feed';
import { Tap } from './tap';
import { hurryWriters } from './waiting';

/**
 * What a new subscription sees. An inner of the running delivery stays in step with that delivery.
 * Anybody else gets the latest values.
 */
export function viewForNewcomer(end: End | null): View {
  return end !== null && end === ctx.route?.end ? viewOf(ctx.cause) : viewByHand();
}

/** Pulls for the sake of a subscription or a read, which cannot wait for a turn or a batch. */
export function pullNow(source: { pull(demand: Demand): void }, demand: Demand): void {
  // What a stream does, a transaction could not take back.
  if (ctx.undo !== null) return;
  ctx.level++;
  try {
    withinTurn(() => source.pull(demand));
  } finally {
    ctx.level--;
  }
  // What the batch writes from now on comes after what has been delivered.
  if (ctx.batch !== 0 && demand.wants !== isCommitted) ctx.batchInstant = 0;
}

/** The events that a subscriber who joins now has to count as past. */
function past(hub: Hub, end: End | null): Demand {
  if (hub.memory !== null) return new Demand(Mode.Take, ctx.cause, viewForNewcomer(end));
  const view = { horizon: Infinity, steps: viewOf(ctx.cause).steps };
  return new Demand(Mode.Take, ctx.cause, view, (cause) => !isToCome(cause) && isCommitted(cause));
}

/** Whether it is not of a write of the batch that is open. */
export function isCommitted({ tie }: Cause): boolean {
  return ctx.batch === 0 || tie !== ctx.batch;
}

/** Brings what is on its way to `hub`, and is past for `subscriber`, into the log. */
export function pullPast(hub: Hub, subscriber: Subscriber<never>): void {
  if (!hub.isMarked() || (!ctx.inTurn && ctx.depth === 0)) return;
  // The newcomer needs this run, whatever becomes of its other subscribers.
  hub.subscribers++;
  try {
    pullNow(hub, past(hub, endOf(subscriber)));
  } finally {
    hub.subscribers--;
  }
}

function lastPast(hub: Hub, demand: Demand): number {
  let [low, high] = [hub.finished, hub.written];
  // A write by hand brings on the events of a batch that are before it.
  if (demand.admits(hub.eventAt(high).cause)) return high;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    const { cause } = hub.eventAt(middle);
    if (demand.admits(cause) || (hub.memory === null && !isCommitted(cause))) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function admit(hub: Hub, subscriber: Subscriber<never>): void {
  if (hub.memory !== null) hurryWriters(hub);
  pullPast(hub, subscriber);
  const tap = new Tap(hub, subscriber);
  const { written, finished, memory } = hub;
  tap.seen = tap.served = written === finished ? written : lastPast(hub, past(hub, tap.end));
  const ended = hub.ending !== null && hub.ending.index <= tap.seen;
  hub.add(tap);
  subscriber.add(tap);
  const values = memory === null ? null : memory.replay(hub, tap.seen, ended);
  if (tap.seen < hub.pushed) tap.catchUpLater();
  if (!ended && !values?.length) return;
  if (isClearToDeliver()) greet(tap, values, ended);
  else withinTurn(greet.bind(null, tap, values, ended));
}

function greet(tap: Tap, values: unknown[] | null, ended: boolean): void {
  const { hub } = tap;
  const { pushed } = hub;
  const replayed = takenIn(hub, tap.seen);
  const cause = replayed === null ? ctx.cause : causeOfReplay(tap, replayed);
  if (values?.length) tap.greet(values, cause);
  if (ended) tap.deliver(hub.ending!.kind, hub.ending!.value, cause);
  // What its subscriber has written meanwhile may have had to wait.
  const { view } = ctx;
  ctx.view = null;
  ctx.level++;
  tap.serve(tap.seen, hub.pushed > pushed);
  ctx.level--;
  ctx.view = view;
}

/** What the hub's events up to number `index` have taken in of this turn. */
function takenIn(hub: Hub, index: number): Cause | null {
  const trail = hub.trail?.get() ?? null;
  if (index === hub.finished) return trail;
  const { cause } = hub.eventAt(index);
  return holding(cause, trail ?? hub.eventAt(hub.finished + 1).cause);
}

/**
 * A replay is news of whatever led to the subscription, and holds what it has `replayed`. If that
 * is more than a switch's outer input has heard of, the switch goes first.
 */
export function causeOfReplay(feed: StreamFeed, replayed: Cause): Cause {
  const { cause } = ctx;
  // What an open batch writes from now on comes after this replay.
  if (replayed.until === ctx.batchInstant) ctx.batchInstant = 0;
  if (replayed === cause) return cause;
  if (feed.sink?.guard) obey(feed.sink.guard, replayed, Delivery.Replay);
  return holding(cause, replayed);
}

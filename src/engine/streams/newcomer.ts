/** Subscribing to a hub, perhaps in mid-turn: which events are past, and what is replayed. */
import type { Subscriber } from 'rxjs';
import { NO_CAUSE, Trait, type Cause } from '../core/cause';
import { ctx, isClearToDeliver } from '../core/context';
import { IDLE, type End, type Feed } from '../core/feed';
import { withinTurn } from '../core/turn';
import { Demand, Mode } from './demand';
import { catchUps, earlyEvents } from './early';
import { Delivery, obey } from './guard';
import type { Hub } from './hub';
import { endOf, sinkOf, type Intake } from './intake';
import { LateReplay } from './late-replay';
import { addFinalizer } from './lean-subscriber';
import { isHeard } from './renewal';
import { Sealed } from './sealed';
import { Tap } from './tap';
import { holding, isAhead, lackOf } from './versions';
import { isCommitted, isHidden, isToCome, PRESENT, withView } from './view';
import { hurryWriters } from './waiting';

/**
 * What a new subscription sees. An inner of the running delivery stays in step with that delivery.
 * Anybody else gets the latest values.
 */
export function viewForNewcomer(end: End | null): Cause {
  if (end === null || end !== ctx.route?.end) return PRESENT;
  const { view, cause } = ctx;
  if (view !== null && !isAhead(cause, view)) return view;
  return cause.traits & Trait.Outdated ? cause : PRESENT;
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
  // What an open batch writes from now on comes after what has been delivered.
  ctx.batchInstant = 0;
}

/** The events that a subscriber who joins now has to count as past. */
function past(hub: Hub): Demand {
  const { cause } = ctx;
  if (hub.memory === null) {
    const isPast = (theirs: Cause): boolean =>
      (!isToCome(theirs) || isAhead(cause, theirs)) && isCommitted(theirs) && !isHidden(theirs);
    return new Demand(Mode.Take, cause, isPast);
  }
  const lack = lackOf(hub.causeAt(hub.written), cause);
  return new Demand(Mode.Take, cause, (theirs) => !isHidden(theirs), lack);
}

function viewOf(hub: Hub, subscriber: Subscriber<never>): Cause {
  return hub.memory === null ? PRESENT : viewForNewcomer(endOf(subscriber));
}

/** Brings what is on its way to `hub`, and is past for `subscriber`, into the log. */
export function pullPast(hub: Hub, subscriber: Subscriber<never>): Feed | null {
  if (!hub.isMarked() || (!ctx.inTurn && ctx.depth === 0)) return null;
  // The newcomer needs this run, whatever becomes of its other subscribers.
  hub.subscribers++;
  try {
    for (const met = new Set<Feed>(); ;) {
      const demand = past(hub);
      demand.isForInner = hub.memory !== null && Boolean(sinkOf(subscriber)?.guard);
      demand.isForCallback = sinkOf(subscriber) === null;
      withView(viewOf(hub, subscriber), () => pullNow(hub.upstream!, demand));
      const { blocker } = demand;
      // A delivery that the pull itself has made is over by now.
      if (blocker === null || met.has(blocker) || blocker.busyAt !== IDLE) return blocker;
      met.add(blocker);
    }
  } finally {
    hub.subscribers--;
  }
}

/** The number of the last event that is past. */
function lastPast(hub: Hub): number {
  const { memory, written } = hub;
  const demand = past(hub);
  const isPast = (index: number): boolean => {
    const { cause } = hub.eventAt(index);
    if (memory === null)
      return (isCommitted(cause) ? demand.wants(cause) : !isHidden(cause)) || isHeard(cause);
    return demand.wants(cause) && hub.mayRelease(index);
  };
  // A write by hand brings on the events of a batch that are before it.
  if (isPast(written)) return written;
  let [low, high] = [hub.finished, written];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (isPast(middle)) low = middle;
    else high = middle - 1;
  }
  if (memory === null) return low;
  // A share that has started too late to be in step still answers, with its first value.
  return lastDue(hub, low === 0 && hub.intake !== null ? 1 : low);
}

/** A replay as of event number `past` may lack what the running code has. Then it takes a later one. */
function lastDue(hub: Hub, past: number): number {
  let lack = lackOf(hub.causeAt(past), ctx.cause);
  for (let index = past + 1; lack !== null && index <= hub.written; index++) {
    const { cause } = hub.eventAt(index);
    if (lack.isDue(cause)) lack = lackOf(hub.causeAt((past = index)), ctx.cause);
    else if (!lack.looksPast(cause)) break;
  }
  return past;
}

/** Subscribes without a replay. */
export function admitSilently(hub: Hub, subscriber: Subscriber<never>): void {
  enlist(hub, subscriber, hub.written);
}

export function admit(hub: Hub, subscriber: Subscriber<never>): void {
  const blocker = tryToAdmit(hub, subscriber);
  if (blocker !== null) new LateReplay(subscriber, tryToAdmit.bind(null, hub, subscriber), blocker);
}

/** Returns a feed for which the replay has to wait. */
function tryToAdmit(hub: Hub, subscriber: Subscriber<never>): Feed | null {
  if (!ctx.inTurn && ctx.depth === 0) return join(hub, subscriber, hub.written, NO_CAUSE);
  const { memory } = hub;
  if (memory !== null) hurryWriters(hub);
  for (;;) {
    const stuck = pullPast(hub, subscriber);
    const seen =
      hub.written === hub.finished
        ? hub.written
        : withView(viewOf(hub, subscriber), lastPast.bind(null, hub));
    const replayed = memory === null ? NO_CAUSE : hub.causeAt(seen);
    const sink = memory === null ? null : sinkOf(subscriber);
    if (sink === null) return join(hub, subscriber, seen, replayed);
    if (stuck !== null && (ctx.stuck !== 0 || ctx.hasQueued) && sink.defers) return stuck;
    const { written } = hub;
    hub.release(seen);
    const blocker = clearReplay(sink, replayed);
    if (blocker !== null) return blocker;
    if (hub.written === written && hub.finished <= seen)
      return join(hub, subscriber, seen, replayed);
  }
}

/** If a replay holds more than a switch's outer input has heard of, the switch goes first. */
export function clearReplay(sink: Intake, replayed: Cause): Feed | null {
  if (sink.guard === null || replayed === NO_CAUSE || replayed === ctx.cause) return null;
  const verdict = obey(sink.guard, replayed, Delivery.Replay);
  // The outer input may need this very replay, if both subscribe to one share.
  if (verdict === ctx.route && verdict instanceof LateReplay) return null;
  if (verdict === false && ctx.route instanceof LateReplay) return ctx.route;
  return typeof verdict === 'object' && sink.canWaitFor(verdict) ? verdict : null;
}

/** A replay is news of whatever led to the subscription, and holds what it has `replayed`. */
export function causeOfReplay(replayed: Cause): Cause {
  if (replayed !== NO_CAUSE) ctx.batchInstant = 0;
  return holding(ctx.cause, replayed);
}

function enlist(hub: Hub, subscriber: Subscriber<never>, seen: number): Tap {
  const tap = new Tap(hub, subscriber);
  tap.seen = tap.served = seen;
  hub.add(tap);
  addFinalizer(subscriber, new Sealed(tap));
  return tap;
}

function join(hub: Hub, subscriber: Subscriber<never>, seen: number, replayed: Cause): null {
  const { memory, ending } = hub;
  const early = memory === null && catchUps.length !== 0 ? earlyEvents(hub, seen) : null;
  const past = seen;
  if (early?.length) seen = early.at(-1)! - 1;
  const tap = enlist(hub, subscriber, seen);
  if (early?.length) tap.only = { upTo: past, indexes: new Set(early) };
  const ended = ending !== null && ending.index <= seen;
  const values = memory === null ? null : memory.replay(hub, seen, ended);
  if (seen < hub.pushed) tap.catchUpLater();
  if (!ended && !values?.length) return null;
  if (isClearToDeliver()) greet(tap, values, ended, replayed);
  else withinTurn(greet.bind(null, tap, values, ended, replayed));
  return null;
}

function greet(tap: Tap, values: unknown[] | null, ended: boolean, replayed: Cause): void {
  const { hub } = tap;
  const { pushed } = hub;
  const cause = causeOfReplay(replayed);
  if (values?.length) tap.greet(values, cause);
  if (ended) tap.greetWithEnd(cause);
  // What its subscriber has written meanwhile may have had to wait.
  if (tap.isUpToDate()) return;
  const { view } = ctx;
  ctx.view = null;
  ctx.level++;
  tap.serve(tap.seen, hub.pushed > pushed);
  ctx.level--;
  ctx.view = view;
}

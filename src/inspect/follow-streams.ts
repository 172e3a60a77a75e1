/**
 * Records what fan-outs emit, and what reaches named streams and subscribers. A join may pull a
 * delivery ahead, so its cause is not the code around it: it is looked up by what is delivered.
 */
import { Subject as StockSubject, Subscriber } from 'rxjs';
import { Hub } from '../engine/streams/hub';
import type { Feed } from '../engine/core/feed';
import { Intake } from '../engine/streams/intake';
import { Kind } from '../engine/core/notification';
import { destinationOf } from '../engine/streams/rxjs-internals';
import { SignalTap } from '../engine/bridge/signal-tap';
import { Watcher } from '../engine/signals/watcher';
import { StreamFeed } from '../engine/streams/stream-feed';
import { Tap } from '../engine/streams/tap';
import { SignalNode } from '../signals/signal-node';
import { LatestValue } from '../streams/latest-value';
import { CallSite } from './call-site';
import type { Step } from './journal';
import { wholeOf } from './nodes';
import { preview } from './preview';
import { streamOf } from './stage';
import { factsOf, type Tracer } from './tracer';

const METHODS = [
  ['next', Kind.Next],
  ['error', Kind.Error],
  ['complete', Kind.Complete],
] as const;

/** @param onValue Hears of each value that is given to any subscriber. */
export function followStreams(
  tracer: Tracer,
  onValue: (subscriber: object, value: unknown) => void,
): void {
  followHubs(tracer);
  followStockSubjects(tracer);
  followSubscribers(tracer, onValue);
}

function followHubs(tracer: Tracer): void {
  /** This turn's events that a tap may yet be given, by their numbers. */
  const events = new Map<Hub, Map<number, Step>>();
  tracer.sweepers.push(() => events.clear());
  /** What it is given now is a replay. */
  let newcomer: unknown = null;

  tracer.listen(Hub.prototype, 'send', (hub, [kind, value]: [Kind, unknown], proceed) => {
    const numbered = events.get(hub) ?? new Map<number, Step>();
    const index = hub.written + 1;
    const facts = factsOf(hub.relaying ? 'run' : 'write', kind, value);
    if (kind === Kind.Next && hub.memory instanceof LatestValue) {
      facts.before = preview(hub.memory.latest);
    }
    const step = tracer.note(wholeOf(hub.face), facts);
    events.set(hub, numbered.set(index, step));
    numbered.delete(hub.finished);
    return tracer.within({ cause: () => step }, proceed);
  });

  const greet = (_: object, [subscriber]: [unknown], proceed: () => unknown): unknown => {
    const outer = newcomer;
    newcomer = subscriber;
    try {
      return proceed();
    } finally {
      newcomer = outer;
    }
  };
  tracer.listen(Hub.prototype, 'subscribe', greet);
  tracer.listen(SignalNode.prototype, '_subscribe', greet);

  const deliver = (feed: Feed, _: unknown, proceed: () => unknown): unknown => {
    const { subscriber } = feed;
    const tap = feed instanceof SignalTap ? feed.watcher : feed;
    if (subscriber === null || !(tap instanceof Tap || tap instanceof Watcher)) return proceed();
    if (subscriber === newcomer) {
      newcomer = null;
      const { frame } = tracer;
      try {
        return tracer.within({ cause: () => frame?.cause(), replaying: true }, proceed);
      } finally {
        newcomer = subscriber;
      }
    }
    const cause =
      tap instanceof Tap ? events.get(tap.hub)?.get(tap.seen) : tracer.changeOf(tap.deps!.dep);
    return tracer.under(cause, proceed);
  };
  tracer.listen(StreamFeed.prototype, 'deliver', deliver);
  tracer.listen(Watcher.prototype, 'deliver', deliver);
}

/** An application is full of these, so one gets a step only when it reaches something of ours. */
function followStockSubjects(tracer: Tracer): void {
  tracer.listen(StockSubject.prototype, 'next', (subject, [value]: [unknown], proceed) => {
    const { frame: outer } = tracer;
    const site = new CallSite('write');
    let step: Step | undefined;
    const cause = (): Step =>
      (step ??= tracer.note(subject, factsOf('write', Kind.Next, value), outer, site));
    return tracer.within(
      { cause, fanOut: { lane: 0, depth: 0 }, foreign: outer?.foreign ?? !outer },
      proceed,
    );
  });
}

function followSubscribers(
  tracer: Tracer,
  onValue: (subscriber: object, value: unknown) => void,
): void {
  function nodeOf(subscriber: Subscriber<unknown>): object | undefined {
    if (subscriber instanceof Intake)
      return 'observer' in subscriber.receiver ? subscriber : undefined;
    if (destinationOf(subscriber) !== null) return streamOf.get(subscriber);
    const isOurs = tracer.frame !== null && !tracer.frame.foreign;
    return isOurs || tracer.journal.lastStepOf(subscriber) ? subscriber : undefined;
  }

  const hearing =
    (kind: Kind) =>
    (subscriber: Subscriber<unknown>, [value]: [unknown], proceed: () => unknown): unknown => {
      if (subscriber.closed) return proceed();
      if (kind === Kind.Next) onValue(subscriber, value);
      const fanOut = tracer.frame?.fanOut;
      if (fanOut && fanOut.depth++ === 0) fanOut.lane++;
      try {
        const node = nodeOf(subscriber);
        if (node === undefined) return proceed();
        return tracer.under(tracer.note(node, factsOf('run', kind, value)), proceed);
      } finally {
        if (fanOut) fanOut.depth--;
      }
    };
  for (const [method, kind] of METHODS) tracer.listen(Subscriber.prototype, method, hearing(kind));
}

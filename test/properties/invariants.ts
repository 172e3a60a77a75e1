/** What must hold of the engine between turns. It walks all that is downstream of some roots. */
import { NO_CAUSE } from '../../src/engine/core/cause';
import { ctx } from '../../src/engine/core/context';
import { IDLE } from '../../src/engine/core/feed';
import { Flag } from '../../src/engine/core/nodes';
import { turn } from '../../src/engine/core/turn';
import { Watcher } from '../../src/engine/signals/watcher';
import { GateFeed } from '../../src/engine/streams/gate-feed';
import { FAR } from '../../src/engine/streams/horizon';
import { Hub } from '../../src/engine/streams/hub';
import { Intake } from '../../src/engine/streams/intake';
import { Port } from '../../src/engine/streams/port';
import { Relay } from '../../src/engine/streams/relay';
import { StreamFeed } from '../../src/engine/streams/stream-feed';
import { Tap } from '../../src/engine/streams/tap';
import { SignalNode } from '../../src/signals/signal-node';
import { hubOf } from '../../src/streams/hub-subject';
import { Shown } from '../../src/streams/latest-value';

const AT_REST = {
  ...{ reader: null, depth: 0, batching: false, inTurn: false, undo: null, route: null },
  ...{ cause: NO_CAUSE, view: null, reading: null, place: null, level: 0, pulls: 0 },
  ...{
    latest: 0,
    batch: 0,
    batchInstant: 0,
    repeats: 0,
    stuck: 0,
    holding: 0,
    connects: 0,
    apartAt: 0,
    hasQueued: false,
    horizon: FAR,
  },
};

/** @param roots Subjects and signals. Returns the invariants that are broken. */
export function brokenInvariants(roots: object[]): string[] {
  const broken: string[] = [];
  const must = (holds: unknown, what: string) => holds || broken.push(what);
  for (const key in AT_REST) must(ctx[key] === AT_REST[key], `ctx.${key} is at rest`);
  must(!turn.pending && turn.jobs === 0, 'no job is queued');

  const nodes = new Set<any>(roots.map((root) => hubOf(root) ?? root));
  const next = (node) => node && nodes.add(node);
  for (const node of nodes) {
    if (node instanceof Hub) {
      must(node.finished === node.written && node.stragglers === 0, "a hub's log is empty");
      let subscribers = 0;
      for (let tap = node.firstTap; tap !== null; tap = tap.next) {
        if (tap.subscriber === null) continue;
        subscribers++;
        next(tap);
        if (tap.sink === null || tap.marked) continue;
        must(!node.isMarked(), 'the taps of a marked hub are marked');
        must(node.hasUnmarked, 'a hub knows of its unmarked taps');
      }
      must(node.subscribers === subscribers, 'a hub counts its subscribers');
      next((node.memory as any)?.node);
    }
    if (node instanceof SignalNode || node instanceof Shown) {
      for (let link = node.subs; link !== null; link = link.nextSub) {
        must(!(link.sub.flags & Flag.Stale), 'no watched reader is stale');
        next(link.sub instanceof Watcher ? link.sub.tap : link.sub);
      }
    }
    if (node instanceof StreamFeed) {
      must(node.busyAt === IDLE, 'a feed is idle');
      must(node['waiters'] === null, `nobody waits for a ${node.constructor.name}`);
      must(!node.marked || !node.sink || node.sink.marked, 'the sink of a marked feed is marked');
      next(node.sink);
    }
    if (node instanceof Tap) must(node.seen === node.hub.written, 'a tap has read every event');
    if (node instanceof GateFeed) {
      must(node.inputs.holding.length === 0, 'a gate holds nothing');
      next(node.branch);
    }
    if (node instanceof Intake) {
      const { receiver } = node;
      if (receiver instanceof Port) {
        const { listed, feed: gate } = receiver;
        must(!node.marked || (listed && gate.marked), 'the gate of a marked port is marked');
        next(gate);
      } else if (receiver instanceof Relay) {
        next(receiver['hub']);
      } else if (receiver instanceof SignalNode) {
        must(!node.marked, 'a held stream is unmarked');
        next(receiver);
      }
    }
  }
  return broken;
}

/** How many writes a subject of ours has accepted. Of any other source, no count equals another. */
export const eventsOf = (source) => hubOf(source)?.written ?? NaN;

/** Reads the live graph off the engine. It needs no trace, and runs no code of the user's. */
import { Subscription, type Subscriber } from 'rxjs';
import { wholes } from '../collections/atoms';
import { Collection, SOURCES } from '../collections/collection';
import type { Feed } from '../engine/core/feed';
import { Gate } from '../engine/streams/gate';
import { BranchingGate } from '../engine/streams/gates/branching-gate';
import type { Reader, Source } from '../engine/core/nodes';
import { Watcher } from '../engine/signals/watcher';
import { Intake } from '../engine/streams/intake';
import { Port } from '../engine/streams/port';
import { Relay } from '../engine/streams/relay';
import { destinationOf, finalizersOf } from '../engine/streams/rxjs-internals';
import { Tap } from '../engine/streams/tap';
import { Channels } from '../models/channels';
import { linked, sides } from '../models/link';
import { ModelNode } from '../models/model-node';
import { DerivedNode } from '../signals/derived';
import { EffectNode } from '../signals/effect';
import { HeldNode } from '../signals/held';
import { SignalNode } from '../signals/signal-node';
import { hubOf } from '../streams/hub-subject';
import { LatestValue } from '../streams/latest-value';
import { isInner, wholeOf } from './nodes';
import { stagesOf, streamOf } from './stage';

export interface Wire {
  readonly from: object;
  readonly to: object;
  /** A subscriber has been seen to make this write. */
  readonly byHand?: boolean;
}

/** The parts of `node` that derivations can read. */
export function sourcesOf(node: object): Source[] {
  if (node instanceof SignalNode) return [node];
  if (node instanceof Collection) return node[SOURCES]() as Source[];
  if (node instanceof ModelNode) return node.atoms();
  const memory = hubOf(node)?.memory;
  return memory instanceof LatestValue && memory.node !== null ? [memory.node] : [];
}

/** The subjects of a bus: one for each key that has a listener. */
export function keysOf(node: object): object[] {
  return node instanceof Channels ? [...node.subjects.values()] : [];
}

/** The links of a state, or the states of a link. Values go both ways. */
function linkedTo(node: object): readonly object[] {
  return linked.get(node) ?? [...(sides.get(node)?.arrows ?? [])].map(({ link }) => link);
}

function nodeOfSink({ receiver }: Intake): object | null {
  if (receiver instanceof Port) return receiver.gate;
  if (receiver instanceof Relay) return receiver.target;
  return receiver instanceof HeldNode ? wholeOf(receiver) : null;
}

/** The first node that a value given to `subscriber` reaches. */
function target(subscriber: Subscriber<never>, feed?: Feed): object {
  let link = subscriber as Subscriber<unknown>;
  for (;;) {
    const stream = streamOf.get(link);
    if (stream !== undefined) return stream;
    if (link instanceof Intake) return nodeOfSink(link) ?? link;
    const next = destinationOf(link);
    // A hand-written operator breaks the chain, but the engine has noted where it leads.
    if (next === null) return (feed?.sink && nodeOfSink(feed.sink as Intake)) ?? link;
    link = next;
  }
}

function* wiresThrough(from: object, subscriber: Subscriber<never>, feed?: Feed): Generator<Wire> {
  const to = target(subscriber, feed);
  const isReactor = from instanceof Gate && from.operator === 'reactor';
  if (!isReactor) yield { from, to };
  for (const habit of feed?.habits ?? []) {
    const writer = to instanceof Subscription && !isReactor ? to : from;
    yield { from: writer, to: wholeOf(habit.target.face), byHand: true };
  }
}

export function* wiresFrom(from: object): Generator<Wire> {
  const sources = new Set(sourcesOf(from));
  for (const source of sources) {
    for (let link = source.subs; link !== null; link = link.nextSub) {
      const reader = link.sub;
      const whole = wholes.get(reader) ?? from;
      if (whole !== from) yield { from, to: whole };
      else if (isInner(reader)) sources.add(reader);
      else if (!(reader instanceof Watcher)) yield { from, to: reader };
      else yield* wiresThrough(from, reader.subscriber!, reader.tap ?? reader);
    }
  }
  for (const to of [...keysOf(from), ...linkedTo(from)]) yield { from, to };
  for (let tap = hubOf(from)?.firstTap; tap; tap = tap.next) {
    if (tap.subscriber !== null) yield* wiresThrough(from, tap.subscriber, tap);
  }
  for (const stage of stagesOf.get(from) ?? []) yield* wiresThrough(from, destinationOf(stage)!);
  if (from instanceof Gate && !from.out.closed) {
    yield* wiresThrough(from, from.out, from.feed);
  }
  if (from instanceof BranchingGate) for (const { hub } of from.limbs) yield { from, to: hub.face };
}

/** The nodes that `reader` reads. It is `node`, or a part of it. */
function* read(reader: Reader, node: object = reader): Generator<object> {
  const readers = new Set([reader]);
  for (const { deps } of readers) {
    for (let link = deps; link !== null; link = link.nextDep) {
      const { dep } = link;
      const whole = wholes.get(dep);
      if (isInner(dep) && (whole ?? node) === node) readers.add(dep);
      else if (whole === node && dep instanceof HeldNode) yield* feeding(dep.inlet.intake);
      else yield wholeOf(dep);
    }
  }
}

/** The nearest nodes upstream of `subscription`; or with `gate`, upstream of that gate's inputs. */
function* feeding(subscription: object, gate?: Gate): Generator<object> {
  const links = new Set(finalizersOf(subscription));
  for (const link of links) {
    const receiver = link instanceof Intake ? link.receiver : null;
    if (receiver instanceof Port && receiver.gate === gate) yield* feeding(link as Intake);
    else if (receiver === null && link instanceof Subscription && !streamOf.has(link)) {
      for (const further of finalizersOf(link)) links.add(further);
    } else if (gate !== undefined) continue;
    else if (receiver instanceof Port) yield receiver.gate;
    else if (link instanceof Tap) yield wholeOf(link.hub.face);
    else if (streamOf.has(link as object)) yield streamOf.get(link as object)!;
    else if ((link as Reader).deps) yield* read(link as Reader);
  }
}

function* upstreamOf(node: object): Generator<object> {
  if (node instanceof DerivedNode || node instanceof EffectNode) yield* read(node);
  else if (node instanceof HeldNode) yield* feeding(node.inlet.intake);
  else if (node instanceof Gate) yield* feeding(node.out, node);
  else if (node instanceof Subscription) yield* feeding(node);
  else if (node instanceof Collection) {
    for (const source of sourcesOf(node)) if (isInner(source)) yield* read(source, node);
  }
  yield* linkedTo(node);
  for (const stage of stagesOf.get(node) ?? []) yield* feeding(stage);
  const intake = hubOf(node)?.intake;
  if (intake) yield* feeding(intake);
}

export function* wiresTo(to: object): Generator<Wire> {
  for (const from of upstreamOf(to)) yield { from, to };
}

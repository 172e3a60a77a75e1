/**
 * What counts as a node, and what it is called. One object stands for each node: the signal, effect,
 * subject, collection or named stream itself, the gate of a join or a flow, the last subscriber of a
 * chain, or the `ModelNode` of a model's object.
 */
import { Subject as StockSubject, Subscriber } from 'rxjs';
import { Atom, INNER, wholes } from '../collections/atoms';
import { ChangeLog } from '../collections/change-log';
import { Collection } from '../collections/collection';
import { describe, names } from '../engine/core/errors';
import { Gate } from '../engine/streams/gate';
import { isLifted } from '../engine/streams/rxjs-internals';
import { FlowGate } from '../flows/flow-gate';
import { runners } from '../flows/flows';
import { Listener } from '../flows/listener';
import { Channels, channelsOf } from '../models/channels';
import { linked } from '../models/link';
import { ModelNode } from '../models/model-node';
import { OwnedSignal } from '../models/owned-signal';
import { findNode } from '../models/registry';
import { roles } from '../models/roles';
import { DerivedNode } from '../signals/derived';
import { EffectNode } from '../signals/effect';
import { HeldNode } from '../signals/held';
import { StateNode } from '../signals/state';
import { hubOf } from '../streams/hub-subject';
import { shownBy } from '../streams/latest-value';
import { PrivateSubject } from '../streams/private-subject';
import { preview, shorten } from './preview';
import { stagesOf } from './stage';
import type { TraceNode } from './types';

const MAX_NAME = 200;

/** The body of each flow that has been met. Its gate does not know it. */
export const bodies = new WeakMap<object, object>();

export function kindOf(node: object): TraceNode['kind'] | undefined {
  if (roles.has(node)) return roles.get(node);
  if (linked.has(node)) return 'link';
  if (node instanceof Channels) return 'bus';
  if (node instanceof StateNode) return 'state';
  if (node instanceof DerivedNode) return 'derived';
  if (node instanceof HeldNode) return 'held';
  if (node instanceof EffectNode) return 'effect';
  if (node instanceof Gate) return node instanceof FlowGate ? 'flow' : 'join';
  if (node instanceof Collection) return 'collection';
  if (node instanceof ModelNode) return 'model';
  if (node instanceof Subscriber) return 'subscriber';
  if (stagesOf.has(node) || node instanceof ChangeLog) return 'stream';
  if (node instanceof PrivateSubject) return 'share';
  // What `pipe` makes of a subject is a `Subject` too, but no fan-out.
  if (!(node instanceof StockSubject) || isLifted(node)) return undefined;
  const hub = hubOf(node);
  return hub === undefined ? 'stock subject' : hub.intake === null ? 'subject' : 'share';
}

/** The nodes behind something that a user holds. A flow has two: itself, and then its output. */
export function findNodes(value: unknown): object[] {
  if (typeof value !== 'object' || value === null) return [];
  const runner = runners.get(value);
  if (runner !== undefined) {
    bodies.set(runner.gate, runner);
    return value instanceof HeldNode ? [runner.gate, value] : [runner.gate];
  }
  const node =
    findNode(value) ??
    channelsOf.get(value) ??
    (value instanceof OwnedSignal ? value.source : value);
  return kindOf(node) === undefined ? [] : [node];
}

export function expectNodes(caller: string, value: unknown): object[] {
  const nodes = findNodes(value);
  if (nodes.length !== 0) return nodes;
  throw new TypeError(
    `${caller}() expects a signal, subject, collection, model, effect, flow or subscription, but got ` +
      `${preview(value)}. To inspect any other stream, pipe it through named() before it is subscribed.`,
  );
}

/** The node that a source of the signal graph is a part of. */
export function wholeOf(source: object): object {
  if (source instanceof Atom) return source.whole;
  return wholes.get(source) ?? shownBy.get(source)?.face ?? source;
}

export function isInner(node: object): node is DerivedNode<unknown> & { inner: true } {
  return node instanceof DerivedNode && (node.flags & INNER) !== 0;
}

function runnerOf(gate: FlowGate): object | undefined {
  for (let port = gate.inputs.newest; port !== null; port = port.older) {
    if (port.handler instanceof Listener) return port.handler['runner'];
  }
  return undefined;
}

export function nameOf(node: object): string {
  const given = names.get(node);
  if (given !== undefined) return given;
  if (roles.has(node)) return '';
  if (node instanceof FlowGate) {
    const { fn } = (bodies.get(node) ?? runnerOf(node) ?? {}) as { fn?: () => unknown };
    return fn?.name || node.operator;
  }
  if (node instanceof Gate) return node.operator;
  if (node instanceof DerivedNode || node instanceof EffectNode) return describe(node).slice(1, -1);
  if (node instanceof Collection) return preview(node).slice(1, -1);
  if (node instanceof ChangeLog) return 'patches';
  if (!(node instanceof ModelNode)) return '';
  return Array.isArray(node.raw) ? '[…]' : `{${Object.keys(node.raw).slice(0, 3).join(', ')}}`;
}

/** Gives each node its `TraceNode`, and keeps neither alive for the other's sake. */
export class Directory {
  private readonly entries = new WeakMap<
    object,
    { -readonly [K in keyof TraceNode]: TraceNode[K] }
  >();
  private readonly nodes = new WeakMap<TraceNode, WeakRef<object>>();
  /** By the node until that has a `TraceNode`, and then by that. */
  private readonly birthplaces = new WeakMap<object, string | undefined>();
  private count = 0;

  of(node: object): TraceNode {
    let entry = this.entries.get(node);
    if (entry === undefined) {
      entry = { id: ++this.count, kind: kindOf(node) ?? 'stream', name: nameOf(node) };
      this.entries.set(node, entry);
      this.nodes.set(entry, new WeakRef(node));
      this.birthplaces.set(entry, this.birthplaces.get(node));
    }
    // `named` may come after the first run.
    entry.name = shorten(names.get(node) ?? entry.name, MAX_NAME);
    return entry;
  }

  /** A subscriber may have run by the time that `subscribe` returns it. */
  noteBirth(node: object, site: string | undefined): void {
    this.birthplaces.set(this.entries.get(node) ?? node, site);
  }

  /** `file:line:column`, if the node was made during the recording. */
  birthplaceOf(entry: TraceNode): string | undefined {
    return this.birthplaces.get(entry);
  }

  /** The node itself, unless it has been collected. */
  nodeOf(entry: TraceNode): object | undefined {
    return this.nodes.get(entry)?.deref();
  }
}

import { fetching } from '../engine/bridge/reads';
import { noteFed } from '../engine/bridge/signal-versions';
import type { Cause } from '../engine/core/cause';
import { ctx } from '../engine/core/context';
import { Flag, type FedSource, type Link, type Reader } from '../engine/core/nodes';
import { Kind } from '../engine/core/notification';
import type { Hub, Memory } from '../engine/streams/hub';
import type { HubEvent } from '../engine/streams/hub-event';
import type { ValueField } from '../engine/streams/rxjs-internals';
import { halfRead } from '../engine/streams/tap';
import { hubOf } from './hub-subject';

/** The hub behind each such node, for whoever walks the graph upstream. */
export const shownBy = new WeakMap<object, Hub>();

/** The node of the signal graph that shows a subject's value. */
export class Shown<T> implements FedSource<T> {
  flags = 0;
  version = 1;
  subs: Link | null = null;
  readIn = 0;
  memo = 0;

  constructor(
    public current: T,
    readonly inlet: Hub,
  ) {}

  /** A subject emits equal values too: `next(sameArray)` is how its users announce a mutation. */
  equals(): boolean {
    return false;
  }

  readBy(reader: Reader): T {
    const [track] = ctx.signalGraph;
    const link = track(this, reader);
    if (link !== null) link.version = this.version;
    return this.current;
  }

  change(value: unknown, cause: Cause | null): void {
    const [, assign] = ctx.signalGraph;
    assign(this, value, cause);
  }
}

/** A `BehaviorSubject`'s value: replayed to subscribers, and shown to derivations through `node`. */
export class LatestValue<T> implements Memory {
  readonly keepsLatest = true;
  /** Made on the first tracked read, so that a subject in plain RxJS code pays nothing for it. */
  node: Shown<T> | null = null;
  /** The value before those in the hub's log. */
  private kept: unknown;
  /** The number of the last event that `node` has taken in. */
  private shown = 0;

  /** The value that was last logged. */
  latest: T;

  constructor(private readonly subject: ValueField<T>) {
    this.kept = this.latest = subject._value;
  }

  private get hub(): Hub {
    return hubOf(this.subject)!;
  }

  /** Call it before a write in a transaction. */
  save(): void {
    const { subject, latest } = this;
    const { _value: value } = subject;
    // A derivation that first reads in the transaction has to be taken back to the earlier value.
    this.show();
    ctx.undo!.push(() => {
      subject._value = value;
      this.latest = latest;
    });
  }

  show(): Shown<T> {
    if (this.node !== null) return this.node;
    const { hub } = this;
    const node = (this.node = new Shown(this.kept as T, hub));
    shownBy.set(node, hub);
    noteFed(node, hub.causeAt((this.shown = hub.finished)));
    const { undo } = ctx;
    ctx.undo = null;
    this.released();
    ctx.undo = undo;
    return node;
  }

  written({ value }: HubEvent): void {
    this.latest = value as T;
    if (this.node !== null) this.released();
  }

  /** Derivations see the values that have been released. A read by hand releases the rest. */
  released(): void {
    const { node, hub, shown } = this;
    if (node === null) return;
    const { flags } = node;
    ctx.undo?.push(() => {
      this.shown = shown;
      node.flags = flags;
    });
    let index = (this.shown = hub.released);
    while (index > Math.max(shown, hub.finished) && hub.eventAt(index).kind !== Kind.Next) index--;
    node.flags &= ~Flag.Stale;
    if (index > Math.max(shown, hub.finished)) {
      const { value, cause } = hub.eventAt(index);
      noteFed(node, cause);
      node.change(value, cause);
    }
    this.reopen();
  }

  reopen(): void {
    const { node, hub } = this;
    halfRead.delete(this);
    if (hub.released === hub.written) return;
    const { marking } = ctx;
    node!.flags |= Flag.Stale;
    ctx.clock++;
    const [, , invalidate] = ctx.signalGraph;
    invalidate(node!, hub.eventAt(hub.released + 1).cause);
    ctx.marking = marking;
  }

  fetch(): void {
    const { hub } = this;
    fetching(() => hub.mayRelease(hub.written) && hub.release(hub.written));
    if (hub.released === hub.written) this.node!.flags &= ~Flag.Stale;
    else halfRead.add(this);
  }

  keep(value: unknown): void {
    this.kept = value;
  }

  replay(hub: Hub, index: number, ended: boolean): unknown[] {
    if (ended) return [];
    if (index > hub.finished) return [hub.eventAt(index).value];
    return [index === hub.written ? this.subject._value : this.kept];
  }
}

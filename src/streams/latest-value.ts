import { show } from '../engine/bridge/past';
import { ctx } from '../engine/core/context';
import { Kind } from '../engine/core/notification';
import { assign } from '../engine/signals/write';
import { Hub, type HubEvent, type Memory } from '../engine/streams/hub';
import { PRESENT } from '../engine/streams/steps';
import { StateNode } from '../signals/state';
import { traitsOf } from './hub-subject';

/** The hub behind each such node, for whoever walks the graph upstream. */
export const shownBy = new WeakMap<object, Hub>();

const never = (): boolean => false;

/** A `BehaviorSubject`'s value: replayed to subscribers, and shown to derivations through `node`. */
export class LatestValue<T> implements Memory {
  readonly keepsLatest = true;
  readonly hub: Hub;
  /** Made on the first tracked read, so that a subject in plain RxJS code pays nothing for it. */
  node: StateNode<T> | null = null;
  /** The value before those in the hub's log. */
  private kept: unknown;

  /** @param latest The value that was last written. */
  constructor(
    subject: object,
    public latest: T,
  ) {
    this.hub = new Hub(subject, traitsOf(subject), this);
    this.kept = latest;
  }

  show(): StateNode<T> {
    if (this.node !== null) return this.node;
    const { hub } = this;
    const node = (this.node = new StateNode(this.kept as T));
    // A subject emits equal values too: `next(sameArray)` is how its users announce a mutation.
    node.equals = never;
    node.inlet = hub;
    shownBy.set(node, hub);
    // The values that are still being delivered become its past.
    const { undo } = ctx;
    ctx.undo = null;
    const view = show(PRESENT);
    for (let index = hub.finished + 1; index <= hub.written; index++) {
      const { kind, value, cause } = hub.eventAt(index);
      if (kind === Kind.Next) assign(node, value, cause);
    }
    show(view);
    ctx.undo = undo;
    return node;
  }

  written({ value, cause }: HubEvent): void {
    const { latest } = this;
    ctx.undo?.push(() => (this.latest = latest));
    this.latest = value as T;
    if (this.node !== null) assign(this.node, value, cause);
  }

  keep(value: unknown): void {
    this.kept = value;
  }

  replay(hub: Hub, index: number, ended: boolean): unknown[] {
    return ended ? [] : [index === hub.finished ? this.kept : hub.eventAt(index).value];
  }
}

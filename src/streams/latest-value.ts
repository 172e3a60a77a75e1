import { wholeWrite, type Cause } from '../engine/cause';
import { ctx } from '../engine/context';
import { Hub, type Memory } from '../engine/hub';
import { Inlet } from '../engine/inlet';
import type { Queued } from '../engine/queued';
import { restorer } from '../engine/undo';
import { assign } from '../engine/write';
import { StateNode } from '../signals/state';

/** The hub behind each such node, for whoever walks the graph upstream. */
export const shownBy = new WeakMap<object, Hub>();

const never = (): boolean => false;

/** A `BehaviorSubject`'s value: replayed to subscribers, and shown to derivations through `node`. */
export class LatestValue<T> implements Memory {
  readonly keepsLatest = true;
  readonly hub: Hub;
  /** Made on the first tracked read, so that a subject in plain RxJS code pays nothing for it. */
  node: StateNode<T> | null = null;
  /** The value that was last pushed. */
  private delivered: unknown;
  /** The number of the event whose value derivations see. */
  private shown = 0;
  private previewing = false;

  /** @param latest The value that was last written. */
  constructor(
    subject: object,
    public latest: T,
  ) {
    this.hub = new Hub(subject, this);
    this.delivered = latest;
  }

  show(): StateNode<T> {
    if (this.node !== null) return this.node;
    const node = (this.node = new StateNode(this.latest));
    // A subject emits equal values too: `next(sameArray)` is how its users announce a mutation.
    node.equals = never;
    shownBy.set(node, this.hub);
    // What may write to the subject may also change what is derived from it.
    const { feed } = this.hub;
    feed.sink = Inlet.of(node).feed;
    feed.markSink();
    return node;
  }

  replay(_hub: Hub, passed: Queued | null, ended: boolean): readonly unknown[] {
    return ended ? [] : [passed === null ? this.delivered : passed.value];
  }

  record(index: number, value: unknown, cause: Cause): void {
    this.delivered = value;
    if (this.hub.firstQueued === null) this.latest = value as T;
    if (index <= this.shown) return;
    this.shown = index;
    if (this.node !== null) assign(this.node, value, wholeWrite(cause));
  }

  recordQueued({ index, value, cause, fedBack }: Queued): void {
    // These two have to put the earlier value back, also for a derivation that first reads later.
    const node = fedBack || ctx.undo !== null ? this.show() : this.node;
    if (ctx.undo !== null) this.saveForUndo();
    this.latest = value as T;
    if (fedBack) this.previewForWriter(node!);
    else this.shown = index;
    if (node !== null) assign(node, value, wholeWrite(cause));
  }

  /** While a value that its batch has replaced is delivered, derivations are in step with it. */
  stepBackTo({ index, value, cause }: Queued): (() => void) | undefined {
    if (!cause.replaced || index === this.shown) return undefined;
    const node = this.show();
    const restore = this.restorerOf(node);
    assign(node, value, wholeWrite(cause));
    return restore;
  }

  /** Puts back what `node` shows now, unless a later event has been shown since. */
  private restorerOf(node: StateNode<T>): () => void {
    const restore = restorer(node);
    const { shown } = this;
    return () => (this.shown === shown ? restore() : undefined);
  }

  private saveForUndo(): void {
    const { latest, shown } = this;
    ctx.undo!.push(() => Object.assign(this, { latest, shown }));
  }

  /**
   * The writer of a fed-back value finds it in derivations at once. When the writer returns they
   * go back in step with the earlier value, which is still on its way to joins that combine them.
   */
  private previewForWriter(node: StateNode<T>): void {
    if (this.previewing || !ctx.feed?.busy) return;
    this.previewing = true;
    const restore = this.restorerOf(node);
    ctx.feed.afterwards({
      perform: () => {
        this.previewing = false;
        restore();
      },
    });
  }
}

import { BehaviorSubject as StockBehaviorSubject } from 'rxjs';
import { wholeWrite, type Cause } from '../engine/cause';
import { ctx } from '../engine/context';
import { Flag } from '../engine/graph';
import { Hub, type Queued } from '../engine/hub';
import { Inlet } from '../engine/inlet';
import { restorer } from '../engine/undo';
import { assign } from '../engine/write';
import { batch, untracked } from '../signals/batch';
import { SIGNAL, type Signal } from '../signals/signal';
import { StateNode } from '../signals/state';
import type { Pipe } from '../support/pipe';
import { HUB, isInstance, overHub, throwIfClosed } from './hub-subject';

const never = (): boolean => false;

/** A hub that replays its latest value, and shows that value to derivations through `node`. */
export class ValueHub<T> extends Hub {
  readonly node: StateNode<T>;
  /** The value that was last pushed. */
  private delivered: unknown;
  /** The number of the event whose value `node` has. */
  private shown = 0;
  private previewing = false;

  /** @param latest The value that was last written. */
  constructor(
    face: object,
    public latest: T,
  ) {
    super(face);
    this.delivered = latest;
    this.node = new StateNode(latest);
    // A subject emits equal values too: `next(sameArray)` is how its users announce a mutation.
    this.node.equals = never;
  }

  protected override get replays(): boolean {
    return true;
  }

  protected override get keepsLatest(): boolean {
    return true;
  }

  protected override replay(passed: readonly unknown[], ended: boolean): readonly unknown[] {
    return ended ? [] : [passed.length === 0 ? this.delivered : passed.at(-1)];
  }

  protected override record(index: number, value: unknown, cause: Cause): void {
    this.delivered = value;
    if (this.firstQueued === null) this.latest = value as T;
    if (index <= this.shown) return;
    this.shown = index;
    assign(this.node, value, wholeWrite(cause));
  }

  protected override recordQueued({ index, value, cause, fedBack }: Queued): void {
    const { latest, shown } = this;
    ctx.undo?.push(() => Object.assign(this, { latest, shown }));
    this.latest = value as T;
    if (fedBack) this.previewForWriter();
    else this.shown = index;
    assign(this.node, value, wholeWrite(cause));
  }

  /**
   * The writer of a fed-back value finds it in derivations at once. When the writer returns they
   * go back in step with the earlier value, which is still on its way to joins that combine them.
   */
  private previewForWriter(): void {
    if (this.previewing || !ctx.feed?.busy) return;
    this.previewing = true;
    const restore = restorer(this.node);
    ctx.feed.afterwards({
      perform: () => {
        this.previewing = false;
        restore();
      },
    });
  }

  /** What may write to the subject may also change what is derived from it. */
  override mark(): void {
    this.sink ??= Inlet.of(this.node);
    super.mark();
  }
}

const BehaviorSubjectBase: typeof StockBehaviorSubject =
  /* @__PURE__ */ overHub(StockBehaviorSubject);

/**
 * RxJS's `BehaviorSubject`, where each write is a turn. It also serves as a signal.
 *
 * @example
 * const count = new BehaviorSubject(0);
 * const double = derived(() => count.value * 2);
 */
export class BehaviorSubject<T> extends BehaviorSubjectBase<T> implements Signal<T> {
  /** @internal */
  [HUB]: ValueHub<T>;
  declare pipe: Pipe<Signal<T>, T>;

  constructor(value: T) {
    // The stock class would keep its first value alive for ever.
    super(undefined as T);
    this[HUB] = new ValueHub(this, value);
  }

  /** The value now. Like `value`, it is tracked. */
  override getValue(): T {
    const hub = this[HUB];
    const { reader } = ctx;
    const shown = hub.node.value;
    if (this.hasError) throw this.thrownError;
    throwIfClosed(this);
    return reader !== null && reader.flags & Flag.Derived ? shown : hub.latest;
  }

  /** The value now, untracked. */
  peek(): T {
    return untracked(() => this.getValue());
  }

  override next(value: T): void {
    // RxJS keeps a value that is written after the end, and delivers it to nobody.
    if (this.isStopped) this[HUB].latest = value;
    super.next(value);
  }

  override error(error: unknown): void {
    const { node } = this[HUB];
    if (node.readIn === 0 || this.isStopped) return super.error(error);
    // Those who read the value have to read it again, to get the error.
    batch(() => {
      super.error(error);
      assign(node, node.current, null);
    });
  }

  /** @internal */
  get [SIGNAL](): true {
    return true;
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, BehaviorSubject, StockBehaviorSubject);
  }
}

import { BehaviorSubject as StockBehaviorSubject } from 'rxjs';
import { ctx } from '../engine/core/context';
import { Flag } from '../engine/core/nodes';
import { isRunaway } from '../engine/core/turn';
import type { Hub, Memory } from '../engine/streams/hub';
import { noteRead } from '../engine/streams/intake';
import type { ValueField } from '../engine/streams/rxjs-internals';
import { hurryBeforeWrite, hurryWriters } from '../engine/streams/waiting';
import { batch } from '../signals/batch';
import { Signal } from '../signals/signal';
import type { Pipe } from '../support/pipe';
import { beforeEnd, HUB, isInstance, likeSubject, MEMORY, throwIfClosed } from './hub-subject';
import { LatestValue } from './latest-value';
import { Subject } from './subject';

const BehaviorSubjectBase: typeof StockBehaviorSubject = /* @__PURE__ */ likeSubject(
  StockBehaviorSubject,
  Subject.prototype,
);

/**
 * RxJS's `BehaviorSubject`, where each write is a turn. It also serves as a signal.
 *
 * @example
 * const count = new BehaviorSubject(0);
 * const double = derived(() => count.value * 2);
 */
export class BehaviorSubject<T> extends BehaviorSubjectBase<T> implements Signal<T> {
  /** @internal */
  declare readonly [HUB]: Hub;
  declare pipe: Pipe<Signal<T>, T>;
  declare [Symbol.asyncIterator]: () => AsyncIterator<T>;

  /** @internal */
  [MEMORY](): Memory {
    return new LatestValue(this as unknown as ValueField<T>);
  }

  /** The value now. Like `value`, it is tracked. */
  override getValue(): T {
    const memory = this[HUB].memory as LatestValue<T>;
    const { reader } = ctx;
    if (reader === null && ctx.inTurn) {
      hurryWriters(this[HUB]);
      noteRead(this[HUB]);
    }
    if (reader !== null && memory.show().flags & Flag.Stale) memory.fetch();
    const shown = reader === null ? undefined : memory.show().readBy(reader);
    if (this.hasError) throw this.thrownError;
    throwIfClosed(this);
    return reader !== null && reader.flags & Flag.Derived
      ? (shown as T)
      : (this as unknown as ValueField<T>)._value;
  }

  /** The value now, untracked. */
  peek(): T {
    const { reader } = ctx;
    ctx.reader = null;
    try {
      return this.getValue();
    } finally {
      ctx.reader = reader;
    }
  }

  override next(value: T): void {
    if (ctx.inTurn) hurryBeforeWrite(this[HUB], false);
    if (ctx.undo !== null) (this[HUB].memory as LatestValue<T>).save();
    // As in RxJS, a value that is written after the end is kept, and delivered to nobody.
    if (!isRunaway()) (this as unknown as ValueField<T>)._value = value;
    super.next(value);
  }

  override error(error: unknown): void {
    beforeEnd(this[HUB]);
    const { node } = this[HUB].memory as LatestValue<T>;
    if (node === null || this.isStopped) return super.error(error);
    // Those who read the value have to read it again, to get the error.
    batch(() => {
      super.error(error);
      node.change(node.current, null);
    });
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, BehaviorSubject, StockBehaviorSubject);
  }
}

// It cannot extend `Signal` as well. This is here so that a bundle of signals alone is spared it.
Object.defineProperty(Signal, Symbol.hasInstance, {
  value(this: typeof Signal, value: object): boolean {
    const isA = (type: { prototype: object }): boolean =>
      Object.prototype.isPrototypeOf.call(type.prototype, value);
    return isA(this) || (this === Signal && isA(BehaviorSubject));
  },
});

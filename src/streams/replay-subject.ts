import { ReplaySubject as StockReplaySubject, type TimestampProvider } from 'rxjs';
import { ctx } from '../engine/core/context';
import { Kind } from '../engine/core/notification';
import { Hub, type Memory } from '../engine/streams/hub';
import { timestampProviderOf } from '../engine/streams/rxjs-internals';
import { reject } from '../support/arguments';
import type { Pipe, Stream } from '../support/pipe';
import { HUB, isInstance, overHub, traitsOf } from './hub-subject';

/** Remembers the last `size` values, each for `time` milliseconds. */
class ReplayBuffer implements Memory {
  readonly keepsLatest = false;
  /** The buffer begins at `start`. What is before it is dropped in bulk, so a write is O(1). */
  private readonly values: unknown[] = [];
  private readonly expiries: number[] = [];
  private start = 0;

  constructor(
    private readonly size: number,
    private readonly time: number,
    private readonly clock: TimestampProvider,
  ) {}

  /** A value's time runs from its write, so `expiries` may be ahead of `values`. */
  written(): void {
    if (this.time === Infinity) return;
    this.expiries.push(this.clock.now() + this.time);
    ctx.undo?.push(() => this.expiries.pop());
  }

  keep(value: unknown): void {
    if (this.time === Infinity && this.size === 1) return void (this.values[0] = value);
    this.values.push(value);
    this.trim();
  }

  private trim(): void {
    const { values, expiries } = this;
    while (values.length - this.start > this.size) values[this.start++] = undefined;
    if (this.time !== Infinity) {
      const now = this.clock.now();
      while (this.start < values.length && expiries[this.start] <= now) {
        values[this.start++] = undefined;
      }
    }
    if (this.start < 32 || this.start * 2 < values.length) return;
    values.splice(0, this.start);
    expiries.splice(0, this.start);
    this.start = 0;
  }

  replay(hub: Hub, index: number): unknown[] {
    this.trim();
    const values = this.values.slice(this.start);
    for (let i = Math.max(hub.finished + 1, Math.floor(index - this.size)); i <= index; i++) {
      const { kind, value } = hub.eventAt(i);
      if (kind === Kind.Next) values.push(value);
    }
    return values.length > this.size ? values.slice(-this.size) : values;
  }
}

const ReplaySubjectBase: typeof StockReplaySubject = /* @__PURE__ */ overHub(StockReplaySubject);

/**
 * RxJS's `ReplaySubject`, where each write is a turn.
 *
 * @example
 * const lastThree = new ReplaySubject<string>(3);
 */
export class ReplaySubject<T> extends ReplaySubjectBase<T> {
  /** @internal */
  [HUB]: Hub;
  declare pipe: Pipe<Stream<T>, T>;
  declare [Symbol.asyncIterator]: () => AsyncIterator<T>;

  constructor(bufferSize = Infinity, windowTime = Infinity, timestampProvider?: TimestampProvider) {
    super(bufferSize, windowTime, timestampProvider);
    expectReplayLimits('new ReplaySubject', bufferSize, windowTime);
    const size = Math.max(1, bufferSize);
    this[HUB] = new Hub(
      this,
      traitsOf(this),
      new ReplayBuffer(size, Math.max(1, windowTime), timestampProviderOf(this)),
    );
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, ReplaySubject, StockReplaySubject);
  }
}

export function expectReplayLimits(caller: string, bufferSize: unknown, windowTime: unknown): void {
  if (typeof bufferSize !== 'number') reject(caller, 'a number as bufferSize', bufferSize);
  if (typeof windowTime !== 'number') reject(caller, 'a number as windowTime', windowTime);
}

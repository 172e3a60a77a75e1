import { ReplaySubject as StockReplaySubject, type TimestampProvider } from 'rxjs';
import { Hub, type Memory } from '../engine/hub';
import { Kind } from '../engine/notification';
import { valuesUpTo, type Queued } from '../engine/queued';
import { timestampProviderOf } from '../engine/rxjs-internals';
import { reject } from '../support/arguments';
import type { Pipe, Stream } from '../support/pipe';
import { HUB, isInstance, overHub } from './hub-subject';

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

  record(_index: number, value: unknown): void {
    const { values } = this;
    if (this.time !== Infinity) {
      this.expiries.push(this.clock.now() + this.time);
    } else if (this.size === 1) {
      values[0] = value;
      return;
    }
    values.push(value);
    this.trim();
  }

  private trim(): void {
    const { values, expiries } = this;
    while (values.length - this.start > this.size) values[this.start++] = undefined;
    if (this.time !== Infinity) {
      const now = this.clock.now();
      while (expiries[this.start] <= now) values[this.start++] = undefined;
    }
    if (this.start < 32 || this.start * 2 < values.length) return;
    values.splice(0, this.start);
    expiries.splice(0, this.start);
    this.start = 0;
  }

  replay(hub: Hub, passed: Queued | null): readonly unknown[] {
    if (this.size === 1 && passed?.kind === Kind.Next) return [passed.value];
    this.trim();
    const values = this.values.slice(this.start);
    return passed === null ? values : values.concat(valuesUpTo(hub, passed)).slice(-this.size);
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

import { ReplaySubject as StockReplaySubject, type TimestampProvider } from 'rxjs';
import type { Hub, Memory } from '../engine/streams/hub';
import type { ReplayFields } from '../engine/streams/rxjs-internals';
import { reject } from '../support/arguments';
import type { Pipe, Stream } from '../support/pipe';
import { type HUB, isInstance, likeSubject, MEMORY, REENTERS } from './hub-subject';
import { ReplayBuffer } from './replay-buffer';
import { Subject } from './subject';

const ReplaySubjectBase: typeof StockReplaySubject = /* @__PURE__ */ likeSubject(
  StockReplaySubject,
  Subject.prototype,
);

/**
 * RxJS's `ReplaySubject`, where each write is a turn.
 *
 * @example
 * const lastThree = new ReplaySubject<string>(3);
 */
export class ReplaySubject<T> extends ReplaySubjectBase<T> {
  /** @internal */
  declare readonly [HUB]: Hub;
  declare pipe: Pipe<Stream<T>, T>;
  declare [Symbol.asyncIterator]: () => AsyncIterator<T>;

  constructor(bufferSize = Infinity, windowTime = Infinity, timestampProvider?: TimestampProvider) {
    super(bufferSize, windowTime, timestampProvider);
    // The drop-in's takes whatever RxJS's does.
    if (!(REENTERS in this)) expectReplayLimits('new ReplaySubject', bufferSize, windowTime);
  }

  /** @internal */
  [MEMORY](): Memory {
    return new ReplayBuffer(this as unknown as ReplayFields);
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

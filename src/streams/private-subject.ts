import type { Observer, Subscriber } from 'rxjs';
import { Trait } from '../engine/core/cause';
import { Kind } from '../engine/core/notification';
import { Hub } from '../engine/streams/hub';
import { HUB, send } from './hub-subject';
import { ReplayBuffer } from './replay-buffer';

function bufferOf(size: number): ReplayBuffer {
  return new ReplayBuffer({
    _buffer: [],
    _bufferSize: size,
    _windowTime: Infinity,
    _infiniteTimeWindow: true,
    _timestampProvider: Date,
  });
}

/** The subject of a share that no user gets hold of. It need not be RxJS's, nor hide its hub. */
export class PrivateSubject<T> implements Observer<T> {
  readonly [HUB]: Hub;

  /** @param size How many values it replays. */
  constructor(size = 0) {
    this[HUB] = new Hub(this, Trait.Strict, size === 0 ? null : bufferOf(size));
  }

  next(value: T): void {
    send(this, Kind.Next, value);
  }

  error(error: unknown): void {
    send(this, Kind.Error, error);
  }

  complete(): void {
    send(this, Kind.Complete, undefined);
  }

  subscribe(subscriber: Subscriber<T>): void {
    this[HUB].subscribe(subscriber);
  }
}

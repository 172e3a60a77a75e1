import { ctx } from '../engine/core/context';
import type { Hub, Memory } from '../engine/streams/hub';
import type { HubEvent } from '../engine/streams/hub-event';
import type { ReplayFields } from '../engine/streams/rxjs-internals';

/** A `ReplaySubject`'s values. They are in RxJS's own `_buffer`, each with its expiry if it has one. */
export class ReplayBuffer implements Memory {
  readonly keepsLatest = false;
  /** What the events in the hub's log have pushed out. A replay as of an earlier event needs it. */
  private readonly dropped: unknown[] = [];
  private drops = 0;
  private readonly width: 1 | 2;

  constructor(private readonly subject: ReplayFields) {
    this.width = subject._infiniteTimeWindow ? 1 : 2;
  }

  written({ value }: HubEvent): void {
    const { _buffer: buffer, _bufferSize: size } = this.subject;
    ctx.undo?.push(this.canceller());
    if (size === 1 && this.width === 1 && buffer.length === 1) {
      this.dropped[this.drops++] = buffer[0];
      buffer[0] = value;
      return;
    }
    buffer.push(value);
    if (this.width === 2)
      buffer.push(this.subject._timestampProvider.now() + this.subject._windowTime);
    while (buffer.length > size * this.width) {
      for (let i = 0; i < this.width; i++) this.dropped[this.drops++] = buffer.shift();
    }
  }

  private canceller(): () => void {
    const { drops, subject } = this;
    return () => {
      subject._buffer.length -= Math.min(this.width, subject._buffer.length);
      subject._buffer.unshift(...this.dropped.slice(drops, this.drops));
      this.drops = Math.min(drops, this.drops);
    };
  }

  keep(): void {
    while (this.drops !== 0) this.dropped[--this.drops] = undefined;
    if (this.width === 2) this.expire();
  }

  private expire(): void {
    const { _buffer: buffer, _timestampProvider: clock } = this.subject;
    const now = clock.now();
    while ((buffer[1] as number) <= now) {
      buffer.shift();
      buffer.shift();
    }
  }

  replay(hub: Hub, index: number): unknown[] {
    const { width, drops, dropped, subject } = this;
    const buffer = subject._buffer;
    if (width === 1 && index === hub.written) return buffer.slice();
    const at = (i: number): unknown => (i < drops ? dropped[i] : buffer[i - drops]);
    const later = hub.written - index - (hub.ending !== null && hub.ending.index > index ? 1 : 0);
    const end = drops + buffer.length - later * width;
    const now = width === 2 ? subject._timestampProvider.now() : 0;
    const values: unknown[] = [];
    for (
      let i = Math.max(0, end - (Math.floor(subject._bufferSize) || Infinity) * width);
      i < end;
      i += width
    ) {
      if (width === 1 || !((at(i + 1) as number) <= now)) values.push(at(i));
    }
    return values;
  }
}

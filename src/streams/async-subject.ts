import { AsyncSubject as StockAsyncSubject, type Subscriber, type Subscription } from 'rxjs';
import { ctx } from '../engine/core/context';
import type { Hub, Memory } from '../engine/streams/hub';
import type { ResultFields } from '../engine/streams/rxjs-internals';
import { Kind } from '../engine/core/notification';
import { withinTurn } from '../engine/core/turn';
import { hurryBeforeWrite } from '../engine/streams/waiting';
import type { Pipe, Stream } from '../support/pipe';
import { beforeEnd, HUB, isInstance, likeSubject, MEMORY, throwIfClosed } from './hub-subject';
import { Subject } from './subject';

/** At most one value, which is sent on completion and replayed from then on. */
class Result implements Memory {
  readonly keepsLatest = false;
  private sent = false;

  constructor(private readonly subject: ResultFields) {}

  keep(): void {
    this.sent = true;
  }

  replay(hub: Hub, index: number): unknown[] {
    const isSent = this.sent || (index > hub.finished && hub.eventAt(1).kind === Kind.Next);
    return isSent ? [this.subject._value] : [];
  }
}

function change(subject: ResultFields, fields: Partial<ResultFields>): void {
  const { _value, _hasValue, _isComplete } = subject;
  ctx.undo?.push(() => Object.assign(subject, { _value, _hasValue, _isComplete }));
  Object.assign(subject, fields);
}

function fieldsOf(subject: object): ResultFields {
  return subject as ResultFields;
}

const AsyncSubjectBase: typeof StockAsyncSubject = /* @__PURE__ */ likeSubject(
  StockAsyncSubject,
  Subject.prototype,
);

/**
 * RxJS's `AsyncSubject`: it emits its last value when it completes.
 *
 * @example
 * const answer = new AsyncSubject<number>();
 * answer.next(42);
 * answer.complete();
 */
export class AsyncSubject<T> extends AsyncSubjectBase<T> {
  /** @internal */
  declare readonly [HUB]: Hub;
  declare pipe: Pipe<Stream<T>, T>;
  declare [Symbol.asyncIterator]: () => AsyncIterator<T>;

  /** @internal */
  [MEMORY](): Memory {
    return new Result(fieldsOf(this));
  }

  override next(value: T): void {
    const fields = fieldsOf(this);
    hurryBeforeWrite(this[HUB], false);
    if (!this.isStopped && !fields._isComplete) change(fields, { _value: value, _hasValue: true });
  }

  override complete(): void {
    const hub = this[HUB];
    const fields = fieldsOf(this);
    beforeEnd(hub);
    if (fields._isComplete) return;
    change(fields, { _isComplete: true });
    throwIfClosed(this);
    const { relaying } = hub;
    try {
      if (!this.isStopped && fields._hasValue) hub.send(Kind.Next, fields._value);
    } finally {
      hub.relaying = relaying;
      super.complete();
    }
  }

  /** @internal One who subscribes while the result is delivered does not wait for the completion. */
  protected _subscribe(subscriber: Subscriber<T>): Subscription {
    throwIfClosed(this);
    const { _isComplete: isCompleting, _value: value } = fieldsOf(this);
    if (!isCompleting || this.isStopped) {
      this[HUB].subscribe(subscriber);
    } else {
      withinTurn(() => {
        subscriber.next(value as T);
        subscriber.complete();
      });
    }
    return subscriber;
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, AsyncSubject, StockAsyncSubject);
  }
}

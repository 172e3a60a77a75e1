import { Observable } from 'rxjs';
import { ctx } from '../engine/core/context';
import { names } from '../engine/core/errors';
import { atTurnEnd } from '../engine/core/turn';
import { Subject } from '../streams/subject';
import { asStream } from '../support/async-iterator';
import type { Stream } from '../support/pipe';

/** The channels behind each bus. */
export const channelsOf = new WeakMap<object, Channels>();

const isBusy = (): boolean => ctx.inTurn || ctx.depth !== 0;

/** One subject for each key that is in use, so that joins take two keys for two sources. */
export class Channels {
  readonly subjects = new Map<PropertyKey, Subject<unknown>>();

  on<T>(key: PropertyKey): Stream<T> {
    return asStream(
      new Observable<T>((subscriber) => {
        (this.open(key) as Subject<T>).subscribe(subscriber);
        subscriber.add(() => this.closeIfIdle(key));
      }),
    );
  }

  /** Where to write an event of `key`; `undefined` if nobody could get it. */
  target(key: PropertyKey): Subject<unknown> | undefined {
    const subject = this.subjects.get(key);
    if (subject !== undefined || !isBusy()) return subject;
    // An earlier event of the batch may yet bring this key a listener.
    this.closeIfIdle(key);
    return this.open(key);
  }

  private open(key: PropertyKey): Subject<unknown> {
    let subject = this.subjects.get(key);
    if (subject === undefined) {
      this.subjects.set(key, (subject = new Subject()));
      names.set(subject, String(key));
    }
    return subject;
  }

  private closeIfIdle(key: PropertyKey): void {
    const close = (): void => {
      if (!this.subjects.get(key)?.observed) this.subjects.delete(key);
    };
    if (isBusy()) atTurnEnd(close);
    else close();
  }
}

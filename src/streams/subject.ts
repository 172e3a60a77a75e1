import { Subject as StockSubject } from 'rxjs';
import type { Hub } from '../engine/streams/hub';
import type { Pipe, Stream } from '../support/pipe';
import { type HUB, isInstance, overHub } from './hub-subject';

const SubjectBase: typeof StockSubject = /* @__PURE__ */ overHub(StockSubject);

/**
 * RxJS's `Subject`, where each write is a turn.
 *
 * @example
 * const clicks = new Subject<MouseEvent>();
 * clicks.subscribe(console.log);
 */
export class Subject<T> extends SubjectBase<T> {
  /** @internal */
  declare readonly [HUB]: Hub;
  declare pipe: Pipe<Stream<T>, T>;
  declare [Symbol.asyncIterator]: () => AsyncIterator<T>;

  /** @internal Every subject is a `Subject`, in RxJS and so here. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return isInstance(value, this, Subject, StockSubject);
  }
}

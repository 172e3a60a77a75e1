import type {
  Observable,
  publish as stock,
  publishBehavior as stockBehavior,
  publishLast as stockLast,
  publishReplay as stockReplay,
  TimestampProvider,
} from 'rxjs';
import { AsyncSubject, BehaviorSubject, Subject } from '../src/streams/drop-in';
import { uncheckedConnect } from './connect';
import { multicast } from './multicast';
import { replaySubjectOf } from './support/replay';

type Selector = (shared: Observable<unknown>) => Observable<unknown>;

/** @deprecated As in RxJS: use `connectable`, `connect` or `share`. */
export const publish = ((selector?: Selector) => (source: Observable<unknown>) =>
  (selector ? uncheckedConnect(selector) : multicast(new Subject()))(source)) as typeof stock;

/** @deprecated As in RxJS: use `connectable` or `share`, with a `BehaviorSubject`. */
export const publishBehavior: typeof stockBehavior = (initial) => (source) =>
  multicast(new BehaviorSubject(initial))(source);

/** @deprecated As in RxJS: use `connectable` or `share`, with an `AsyncSubject`. */
export const publishLast: typeof stockLast =
  <T>() =>
  (source: Observable<T>) =>
    multicast(new AsyncSubject<T>())(source);

/** @deprecated As in RxJS: use `connectable` or `share`, with a `ReplaySubject`. */
export const publishReplay = ((
  size?: number,
  time?: number,
  third?: Selector | TimestampProvider,
  fourth?: TimestampProvider,
) => {
  const [selector, clock] =
    typeof third === 'function' ? [third, fourth] : [undefined, third || fourth];
  return (source: Observable<unknown>) =>
    multicast(replaySubjectOf(size, time, clock), selector!)(source);
}) as typeof stockReplay;

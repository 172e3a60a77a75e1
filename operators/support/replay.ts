import type { Subject, TimestampProvider } from 'rxjs';
import { ReplaySubject } from '../../src/streams/replay-subject';

/** A `ReplaySubject` whose limits are read as RxJS reads them: `'2'` is 2, and `'all'` is none. */
export function replaySubjectOf<T>(
  size = Infinity,
  time = Infinity,
  clock?: TimestampProvider,
): Subject<T> {
  return new ReplaySubject<T>(limitOf(size), limitOf(time), clock);
}

export function limitOf(given: number): number {
  return Math.max(1, given) || Infinity;
}

import type { SchedulerLike, shareReplay as stock, ShareReplayConfig } from 'rxjs';
import { PrivateSubject } from '../src/streams/private-subject';
import { expectReplayLimits } from '../src/streams/replay-subject';
import type { Rules } from '../src/streams/sharing';
import { called, shareWith } from './share';
import { limitOf, replaySubjectOf } from './support/replay';

type Arguments = [first?: ShareReplayConfig | number, time?: number, clock?: SchedulerLike];

/** @param caller Given if the limits are to be checked now. */
function configOf<T>([first, time, clock]: Arguments, caller?: string): Rules<T> {
  const config: Partial<ShareReplayConfig> =
    first && typeof first === 'object'
      ? first
      : { bufferSize: first ?? undefined, windowTime: time, scheduler: clock };
  const { bufferSize = Infinity, windowTime = Infinity, refCount = false, scheduler } = config;
  if (caller !== undefined) expectReplayLimits(caller, bufferSize, windowTime);
  return {
    connector: () =>
      windowTime === Infinity
        ? new PrivateSubject(limitOf(bufferSize))
        : replaySubjectOf(bufferSize, windowTime, scheduler),
    resetOnComplete: false,
    resetOnRefCountZero: caller === undefined ? called(refCount) : refCount,
  };
}

/** The drop-in's `shareReplay`. */
export const uncheckedShareReplay: typeof stock = <T>(...args: Arguments) =>
  shareWith(configOf<T>(args));

/**
 * RxJS's `shareReplay`. What it replays is settled, also in mid-turn.
 *
 * @example
 * const box = path.pipe(map(boundsOf), shareReplay({ bufferSize: 1, refCount: true }));
 */
export const shareReplay: typeof stock = <T>(...args: Arguments) =>
  shareWith(configOf<T>(args, 'shareReplay'));

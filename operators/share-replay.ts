import type { SchedulerLike, shareReplay as stock, ShareConfig, ShareReplayConfig } from 'rxjs';
import { expectReplayLimits } from '../src/streams/replay-subject';
import { called, shareWith } from './share';
import { replaySubjectOf } from './support/replay';

type Arguments = [first?: ShareReplayConfig | number, time?: number, clock?: SchedulerLike];

/** @param caller Given if the limits are to be checked now. */
function configOf<T>([first, time, clock]: Arguments, caller?: string): ShareConfig<T> {
  const config: Partial<ShareReplayConfig> =
    first && typeof first === 'object'
      ? first
      : { bufferSize: first ?? undefined, windowTime: time, scheduler: clock };
  const { bufferSize = Infinity, windowTime = Infinity, refCount = false, scheduler } = config;
  if (caller !== undefined) expectReplayLimits(caller, bufferSize, windowTime);
  return {
    connector: () => replaySubjectOf(bufferSize, windowTime, scheduler),
    resetOnComplete: false,
    resetOnRefCountZero: caller === undefined ? called(refCount) : refCount,
  };
}

/** The drop-in's `shareReplay`. */
export const uncheckedShareReplay: typeof stock = <T>(...args: Arguments) =>
  shareWith(configOf<T>(args), true);

/**
 * RxJS's `shareReplay`. What it replays is settled, also in mid-turn.
 *
 * @example
 * const box = path.pipe(map(boundsOf), shareReplay({ bufferSize: 1, refCount: true }));
 */
export const shareReplay: typeof stock = <T>(...args: Arguments) =>
  shareWith(configOf<T>(args, 'shareReplay'), true);

import type {
  MonoTypeOperatorFunction,
  SchedulerLike,
  shareReplay as stock,
  ShareReplayConfig,
} from 'rxjs';
import { expectReplayLimits, ReplaySubject } from '../src/streams/replay-subject';
import { share } from './share';

/**
 * RxJS's `shareReplay`. What it replays is settled, also in mid-turn.
 *
 * @example
 * const box = path.pipe(map(boundsOf), shareReplay({ bufferSize: 1, refCount: true }));
 */
export const shareReplay: typeof stock = <T>(
  first?: ShareReplayConfig | number,
  time?: number,
  clock?: SchedulerLike,
): MonoTypeOperatorFunction<T> => {
  const config: Partial<ShareReplayConfig> =
    first && typeof first === 'object'
      ? first
      : { bufferSize: first ?? undefined, windowTime: time, scheduler: clock };
  const { bufferSize = Infinity, windowTime = Infinity, refCount = false, scheduler } = config;
  expectReplayLimits('shareReplay', bufferSize, windowTime);
  return share<T>({
    connector: () => new ReplaySubject(bufferSize, windowTime, scheduler),
    resetOnComplete: false,
    resetOnRefCountZero: refCount,
  });
};

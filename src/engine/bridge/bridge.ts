import { ctx } from '../core/context';
import type { Watcher } from '../signals/watcher';
import { sinkOf } from '../streams/intake';
import { reopenHalfRead } from '../streams/tap';
import { PRESENT } from '../streams/view';
import { claimEngine } from './one-engine';
import { readAs } from './reads';
import { SignalTap } from './signal-tap';
import { noteChange } from './signal-versions';

/**
 * Plugs the stream half of the engine into the signal half, which imports none of it, so that a
 * bundle with signals alone stays small. It changes nothing for a program without a join, a share
 * or a held stream. The modules of those call it as they load.
 */
export function bridgeHalves(): void {
  if (ctx.bridge === null) claimEngine();
  ctx.bridge ??= {
    tap: (watcher: Watcher) => sinkOf(watcher.subscriber!) && new SignalTap(watcher),
    changing: (_, cause) => noteChange(cause),
    reopen: reopenHalfRead,
    pollSettled: (watcher: Watcher) =>
      ctx.batch === 0
        ? watcher.pollSource()
        : readAs(PRESENT, ctx.cause, () => watcher.pollSource()),
    // The first held stream puts its own here.
    prefetch: () => {},
    reenter: () => false,
  };
}

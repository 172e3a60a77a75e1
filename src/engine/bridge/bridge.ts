import { ctx } from '../core/context';
import type { Watcher } from '../signals/watcher';
import { sinkOf } from '../streams/intake';
import { reopenHalfRead } from '../streams/tap';
import { readSettled, reenter } from './inlet';
import { claimEngine } from './one-engine';
import { recordChange } from './past';
import { SignalTap } from './signal-tap';

/**
 * Plugs the stream half of the engine into the signal half, which imports none of it, so that a
 * bundle with signals alone stays small. It changes nothing for a program without a join, a share
 * or a held stream. The modules of those call it as they load.
 */
export function bridgeHalves(): void {
  if (ctx.bridge === null) claimEngine();
  ctx.bridge ??= {
    tap: (watcher: Watcher) => sinkOf(watcher.subscriber!) && new SignalTap(watcher),
    changing(source, cause) {
      if (ctx.open + ctx.pulls !== 0) recordChange(source, (cause ??= ctx.timeline!.now()));
      return cause;
    },
    reopen: reopenHalfRead,
    pollSettled: (watcher: Watcher) => readSettled(() => watcher.poll()),
    reenter,
  };
}

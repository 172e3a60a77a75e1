/** Work that must not see, or be part of, writes that are not yet committed. */
import { ctx } from '../engine/core/context';
import { queueJob } from '../engine/core/turn';
import { stage } from '../engine/streams/timeline';

/** Runs `work` when the outermost batch has ended, even if a transaction in it fails. */
export function afterBatch(work: () => void): void {
  let done = false;
  (ctx.depth === 0 ? queueJob : stage)({
    perform(): void {
      if (done) return;
      done = true;
      if (ctx.undo === null) work();
      else afterBatch(work);
    },
  });
}

/** Runs `work` now, or if a transaction is open, once that has been kept or taken back. */
export function outsideTransaction(work: () => void): void {
  if (ctx.undo === null) work();
  else afterBatch(work);
}

import { ctx } from '../engine/core/context';
import { UndoLog } from '../engine/signals/undo';
import { batch, expectSynchronous } from '../signals/batch';
import { settleOrders } from './key-order';

/**
 * A `batch` that leaves no trace if `fn` throws: every state, collection, model and subject is as
 * before, their events are dropped, and the error is thrown on. Transactions nest.
 *
 * @example
 * transaction(() => {
 *   album.archived = true;
 *   if (album.tracks.some((track) => track.published)) throw new Error('A track is published');
 * });
 */
export function transaction<T>(fn: () => T): T {
  expectSynchronous('transaction', fn);
  return batch(() => {
    const outer = ctx.undo;
    const log = (ctx.undo = outer ?? new UndoLog());
    const start = log.length;
    try {
      return fn();
    } catch (error) {
      ctx.undo = null;
      log.rewindTo(start);
      settleOrders();
      throw error;
    } finally {
      ctx.undo = outer;
    }
  });
}

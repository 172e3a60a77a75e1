import { ctx } from '../engine/core/context';
import { UndoLog } from '../engine/signals/undo';
import { batch, expectSynchronous } from '../signals/batch';
import { settleOrders } from './key-order';

/**
 * A `batch` that leaves no trace if `fn` throws: every state, collection, model and subject is as
 * before, their events are dropped, and the error is thrown on. Transactions nest.
 *
 * Effects run after the commit. If one throws, this throws that error and the writes stay. An
 * intercepted accessor is restored by calling its setter with the old value. As for what `fn` makes
 * and ends:
 *
 * - An effect, a subscription or a flow runs at once, on the uncommitted values. After a failure it
 *   lives on, and what it has done stays.
 * - A `resource` is `'loading'`, and loads when the batch ends: after a failure, with the restored
 *   parameters.
 * - A `link` writes `b` at once. A failure closes it.
 * - What a view's callback makes for an item runs at once. A failure ends it.
 * - What an item that leaves a view owns ends after the commit. After a failure it lives on.
 * - A `property` or a `resource` that is ended stops following at once. After a failure it stays
 *   ended, with the restored value.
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

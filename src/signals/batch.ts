import { ctx } from '../engine/core/context';
import { currentOwner } from '../engine/core/owner';
import { commit, fail } from '../engine/core/turn';
import { runUntracked } from '../engine/signals/refresh';
import { expectFunction } from '../support/arguments';

/**
 * Makes the writes in `fn` one turn, which is delivered when the outermost batch ends.
 *
 * @example
 * batch(() => {
 *   first.value = 'Ada';
 *   last.value = 'Lovelace';
 * });
 */
export function batch<T>(fn: () => T): T {
  expectSynchronous('batch', fn);
  const { batching } = ctx;
  ctx.batching = true;
  ctx.depth++;
  try {
    return fn();
  } catch (error) {
    // The turn that is about to run throws it then, along with any errors of its own.
    if (ctx.depth === 1 && !ctx.inTurn) fail(error);
    throw error;
  } finally {
    ctx.batching = batching;
    ctx.depth--;
    commit();
  }
}

export function expectSynchronous(caller: string, fn: unknown): void {
  expectFunction(caller, fn);
  if ((fn as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'AsyncFunction') {
    throw new TypeError(
      `${caller}() cannot span an await. Await first, then write in ${caller}().`,
    );
  }
}

/**
 * Runs `fn` without tracking what it reads.
 *
 * @example
 * effect(() => console.log(message.value, untracked(() => user.value)));
 */
export function untracked<T>(fn: () => T): T {
  expectFunction('untracked', fn);
  return runUntracked(currentOwner(), fn);
}

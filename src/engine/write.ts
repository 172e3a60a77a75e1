import type { Cause } from './cause';
import { ctx } from './context';
import { invalidate, type Source } from './graph';
import { change } from './versions';

/** Changes a source and marks what follows from it. The caller then commits. */
export function assign(source: Source, value: unknown, cause: Cause | null): void {
  ctx.undo?.save(source);
  ctx.clock++;
  change(source, value, ctx.depth !== 0 || ctx.inTurn);
  invalidate(source, cause);
}

import type { Cause } from '../core/cause';
import { ctx } from '../core/context';
import type { Source } from '../core/nodes';
import { invalidate } from './graph';
import { change } from './versions';

/** Changes a source and marks what follows from it. The caller then commits. */
export function assign(source: Source, value: unknown, cause: Cause | null): void {
  if (ctx.bridge !== null) cause = ctx.bridge.changing(source, cause);
  ctx.undo?.save(source);
  ctx.clock++;
  change(source, value, ctx.depth !== 0 || ctx.inTurn);
  invalidate(source, cause);
}

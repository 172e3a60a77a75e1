import { Trait, type Cause } from '../core/cause';
import { ctx, newCause } from '../core/context';
import type { Source } from '../core/nodes';
import { invalidate } from './graph';
import { change } from './versions';

/** Changes a source and marks what follows from it. The caller then commits. */
export function assign(source: Source, value: unknown, cause: Cause | null): void {
  if (ctx.open + ctx.pulls !== 0) ctx.bridge?.changing(source, (cause ??= newCause(Trait.Strict)));
  ctx.undo?.save(source);
  ctx.clock++;
  change(source, value, ctx.depth !== 0 || ctx.inTurn);
  invalidate(source, cause);
}

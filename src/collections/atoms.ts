/** Atoms are states that stand for a part of a collection. One write may change several. */
import type { Cause } from '../engine/cause';
import { ctx } from '../engine/context';
import { assign } from '../engine/write';
import type { StateNode } from '../signals/state';

/** Starts a write. The atoms that it changes share one cause, so that joins see a single write. */
export function beginWrite(): void {
  ctx.marking = null;
}

/** Changes an atom and runs nothing. The caller then commits. */
export function put<T>(atom: StateNode<T>, value: T, cause: Cause | null = ctx.marking): void {
  if (ctx.feed !== null) ctx.streams!.noteWrite(atom);
  if (!Object.is(atom.current, value)) assign(atom, value, cause);
}

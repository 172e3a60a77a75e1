/** Which versions a signal's value holds: those of the streams that feed it, and of the states. */
import { NO_CAUSE, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import type { Source } from '../core/nodes';
import { atTurnEnd, turn } from '../core/turn';
import type { Watcher } from '../signals/watcher';
import { causeLike, holding, Trail } from '../streams/versions';

/** The subscriptions to signals that lead to a join, a share or a held stream. */
export const taps = { count: 0 };

/** The last write to a state. */
const lastWrite = new Trail();
/** What each source that a stream feeds has taken in of this turn. */
const fed = new Map<Source, Cause>();
/** All of that, if it is one cause. */
let onlyCause: Cause | null = null;

/** A source is about to change. A write to a state gets its cause now, if a join may compare that. */
export function noteChange(cause: Cause | null): Cause | null {
  if (cause !== null || (taps.count === 0 && ctx.route === null)) return cause;
  turn.pending = true;
  return lastWrite.set(ctx.timeline!.now());
}

function forget(): void {
  fed.clear();
}

export function noteFed(source: Source, cause: Cause): void {
  if (cause === NO_CAUSE) return;
  if (fed.size === 0) atTurnEnd(forget);
  onlyCause = fed.size === 0 || onlyCause === cause ? cause : null;
  fed.set(source, holding(cause, fed.get(source) ?? NO_CAUSE));
}

export function sourcesOf(watcher: Watcher): Source[] {
  const met = new Set<Source>();
  return watcher.sources((source) => met.size !== met.add(source).size);
}

/** What the value that `watcher` has just read holds. @param changed Whether this turn has changed it. */
export function takenInBy(watcher: Watcher, changed: boolean): Cause {
  const written = lastWrite.get();
  if (fed.size === 0) return written;
  if (changed && written === NO_CAUSE && onlyCause !== null) return onlyCause;
  const parts = sourcesOf(watcher).flatMap((source) => fed.get(source) ?? []);
  if (written !== NO_CAUSE) parts.push(written);
  return parts.length === 0 ? NO_CAUSE : causeLike(NO_CAUSE, parts);
}

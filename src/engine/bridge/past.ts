/**
 * A signal has one value, but a join may still be working through the values of earlier writes.
 * So while any value is on its way, each change to a source is recorded, and the signal graph can
 * be shown as of a view for the time that it takes to read one signal.
 */
import { Trait, type Cause } from '../core/cause';
import { ctx } from '../core/context';
import { Flag, type Source } from '../core/nodes';
import { atTurnEnd } from '../core/turn';
import type { View } from '../core/view';
import { invalidate } from '../signals/graph';
import { copyOf, widened, join, PRESENT, sees } from '../streams/steps';

interface Version {
  readonly current: unknown;
  readonly version: number;
  readonly failed: number;
}

/** A change, with what the source held before it. */
interface Change extends Version {
  readonly cause: Cause;
}

const histories = new Map<Source, Change[]>();
/** The sources that show an earlier value: what they really hold, and the first hidden change. */
const hidden = new Map<Source, Change>();
let shown = PRESENT;

function versionOf({ current, version, flags }: Source, cause: Cause): Change {
  return { current, version, failed: flags & Flag.Failed, cause };
}

export function recordChange(source: Source, cause: Cause): void {
  // Nothing is earlier than the write that has opened the turn.
  if (cause.until === 0 && cause.steps === null && histories.size === 0) return;
  show(PRESENT);
  if (histories.size === 0) {
    // Once it has begun, the record has to be whole until the turn ends.
    ctx.open++;
    atTurnEnd(() => (ctx.open--, histories.clear()));
  }
  const changes = histories.get(source) ?? [];
  histories.set(source, changes);
  // Whoever may not see one change must not see those after it.
  const earlier = changes.at(-1)?.cause;
  if (earlier?.steps)
    cause = copyOf(cause, { steps: new Map([...earlier.steps, ...(cause.steps ?? [])]) });
  // And whoever needs this one needs those before it, though they be of later writes.
  for (let i = changes.length - 1; i >= 0 && changes[i].cause.since > cause.since; i--) {
    changes[i] = { ...changes[i], cause: copyOf(changes[i].cause, { since: cause.since }) };
  }
  changes.push(versionOf(source, cause));
  ctx.undo?.push(() => changes.pop());
}

export function hasHistory(): boolean {
  return histories.size !== 0;
}

/** How many of `changes` the view sees. They are in order, so those come first. */
function countSeen(changes: Change[], view: View): number {
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sees(view, changes[middle].cause)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How far one subscription has read in the history of each of its sources. */
export class Bookmark {
  private readonly counts = new Map<Source, number>();
  readonly turn = ctx.turn;

  /** Moves on to `view`. Returns the cause of the changes that it has passed, if there are any. */
  advance(sources: Source[], view: View): Cause | null {
    let passed: Cause | null = null;
    for (const source of sources) {
      const changes = histories.get(source) ?? [];
      const [before, seen] = [this.counts.get(source) ?? 0, countSeen(changes, view)];
      if (seen <= before) continue;
      this.counts.set(source, seen);
      const cause = join(changes[before].cause, changes[seen - 1].cause);
      passed = passed === null ? cause : join(passed, cause);
    }
    return passed;
  }
}

/** `view`, widened so that none of `sources` has a value that is too new for it. */
export function showable(view: View, sources: Source[]): View {
  for (const source of sources) {
    const changes = histories.get(source) ?? [];
    const seen = countSeen(changes, view);
    if (seen < changes.length && source.flags & Flag.InPlace) return PRESENT;
    if (seen !== 0) view = widened(view, changes[seen - 1].cause);
  }
  return view;
}

/** What the signal graph holds already, which a read by hand has to be in step with. */
export function withAllChanges(view: View): View {
  if (view === PRESENT) return view;
  for (const changes of histories.values()) {
    if (changes.length !== 0) view = widened(view, changes.at(-1)!.cause);
  }
  return view;
}

function put(source: Source, { current, version, failed }: Version, cause: Cause): void {
  source.current = current;
  source.version = version;
  source.flags = (source.flags & ~Flag.Failed) | failed;
  ctx.clock++;
  invalidate(source, copyOf(cause, { traits: cause.traits | Trait.Shown }));
}

/** Gives each source the value that it has in `view`. Returns the view that was shown before. */
export function show(view: View): View {
  const before = shown;
  if (view === before) return before;
  shown = view;
  for (const [source, present] of hidden) put(source, present, present.cause);
  hidden.clear();
  for (const [source, changes] of view === PRESENT ? [] : histories) {
    const change = changes[countSeen(changes, view)];
    if (change === undefined || source.flags & Flag.InPlace) continue;
    hidden.set(source, versionOf(source, change.cause));
    put(source, change, change.cause);
  }
  return before;
}

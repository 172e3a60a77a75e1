/**
 * A mutator tracks nothing. But `sort` and its kin return the list, and what is read from it then
 * follows from all of its items, as in `list.sort()[0]`.
 */
import { ctx } from '../engine/core/context';
import { Flag } from '../engine/core/nodes';

/** For each list, the run of an effect that rearranged it last. */
const runs = new WeakMap<object, number>();
let latestRun = 0;

/** Call it after the write. An effect that reads nothing from the list stays independent of it. */
export function noteRearranged(list: object, trackAll: () => void): void {
  const { reader } = ctx;
  if (reader === null) return;
  if (reader.flags & Flag.Derived) return trackAll();
  runs.set(list, reader.runId);
  latestRun = Math.max(latestRun, reader.runId);
}

/** Whether the running effect has rearranged `list`, so that to read one item is to read all. */
export function wasRearranged(list: object): boolean {
  const { reader } = ctx;
  return reader !== null && reader.runId <= latestRun && runs.get(list) === reader.runId;
}

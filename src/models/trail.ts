/**
 * The changes of an array, as a chain that its readers follow when they need to. The array knows
 * only the chain's end, so it keeps no reader alive, and without readers it keeps no change.
 */
import type { Change, Follower, ModelNode } from './model-node';
import { toIndex } from './plain';

/** At `index`, so many items made way for so many others. A write to an index has 1 of each. */
export interface Shift {
  readonly index: number;
  readonly removed: number;
  readonly added: number;
  readonly isSplice: boolean;
  /** A `map` has given each item a value that stands for it. */
  readonly isMapping?: boolean;
}

/** A moment in the life of an array. Both fields are filled by the next change. */
export interface Mark {
  shift: Shift | null;
  next: Mark | null;
}

const MIN_LAG = 1024;

export class Trail implements Follower {
  end: Mark = { shift: null, next: null };
  /** Where the chain will next be cut, so that a reader that never returns holds O(length) of it. */
  private cut = this.end;
  private lag = 0;

  constructor(public array: unknown[]) {}

  before({ op, key, oldValue, value }: Change): void {
    const { length } = this.array;
    if (op === 'splice') {
      this.note(key as number, (oldValue as unknown[]).length, (value as unknown[]).length, true);
    } else if (key === 'length') {
      this.note(length, 0, (value as number) - length, true);
    } else if (toIndex(key) >= length) {
      this.note(length, 0, toIndex(key) + 1 - length, true);
    } else if (toIndex(key) >= 0) {
      this.note(toIndex(key), 1, 1, false);
    }
  }

  private note(index: number, removed: number, added: number, isSplice: boolean): void {
    this.add({ index, removed, added, isSplice });
  }

  add(shift: Shift): void {
    this.end.shift = shift;
    this.end = this.end.next = { shift: null, next: null };
    if (++this.lag <= MIN_LAG + 2 * this.array.length) return;
    this.cut.next = null;
    this.cut = this.end;
    this.lag = 0;
  }
}

/** The present moment of the array of `node`. */
export function markOf(node: ModelNode): Mark {
  let trail = node.followers?.find((follower) => follower instanceof Trail);
  if (trail === undefined) node.follow((trail = new Trail(node.raw as object as unknown[])));
  return trail.end;
}

/** What has happened since `mark`, or `null` if that is so long ago that the chain is cut. */
export function shiftsSince(mark: Mark): Shift[] | null {
  const shifts: Shift[] = [];
  for (let at: Mark | null = mark; at !== null; at = at.next) {
    if (at.shift === null) return shifts;
    shifts.push(at.shift);
  }
  return null;
}

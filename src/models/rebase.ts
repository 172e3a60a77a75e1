/** Takes changes to an array back, although other changes have moved its items since. */
import { splice } from './array-methods';
import type { Change } from './change';
import { unwrap, type ModelNode } from './model-node';
import { isObject, toIndex } from './plain';
import { mapItems, replaceRange } from './sparse';
import { markOf, shiftsSince, type Mark } from './trail';

/** Stands for an absent index, so that the lists here have none. */
const HOLE = Symbol();

/** An item of the array as it was before the changes. */
interface Item {
  value: unknown;
  /** Its index after the changes, or -1 if they removed it. */
  readonly index: number;
}

/** Where an item is now. Both are -1 if it is gone. */
interface Whereabouts {
  /** The index of its place, even if another value has been written there. */
  place: number;
  index: number;
}

function listOf(array: readonly unknown[]): unknown[] {
  return Array.from(array, (item, index) => (index in array ? unwrap(item) : HOLE));
}

/** Gives out the indexes of `candidates`, first to last, to those who ask for their value. */
function poolOf(values: readonly unknown[], candidates: Iterable<number>): Map<unknown, number[]> {
  const pool = new Map<unknown, number[]>();
  for (const index of [...candidates].reverse()) {
    if (!pool.get(values[index])?.push(index)) pool.set(values[index], [index]);
  }
  return pool;
}

export class ArrayRebase {
  private readonly after: unknown[];
  private readonly mark: Mark;
  private before: Item[] = [];
  private now: unknown[] = [];
  private found: Whereabouts[] = [];
  /** The indexes of the present items that `after` does not have. */
  private newcomers = new Set<number>();

  /** Make it right after `changes`, which are to the indexes and the length. */
  constructor(
    private readonly node: ModelNode,
    private readonly changes: readonly Change[],
  ) {
    this.after = mapItems(this.array, unwrap);
    this.mark = markOf(node);
  }

  private get array(): unknown[] {
    return this.node.raw as object as unknown[];
  }

  /** Whether nothing has changed the array since. */
  get isCurrent(): boolean {
    return this.mark.shift === null;
  }

  /** Finds the items. Adds to `taken` the objects that the changes put in, and others took out. */
  survey(taken: Set<unknown>): void {
    const after = listOf(this.after);
    this.now = listOf(this.array);
    this.before = this.rewind(after);
    this.align(after);
    const untouched = this.before.filter(({ value, index }) => Object.is(value, after[index]));
    const stayed = new Set(untouched.map(({ index }) => index));
    after.forEach((value, index) => {
      if (isObject(value) && !stayed.has(index) && this.found[index].index < 0) taken.add(value);
    });
  }

  revert(taken: Set<unknown>): void {
    const { before, found, now } = this;
    const after = listOf(this.after);
    const arrived = new Set([...this.newcomers].map((index) => now[index]));
    const isElsewhere = (value: unknown): boolean =>
      isObject(value) && (taken.has(value) || arrived.has(value));
    // The items that come back before each present index, and what each present item becomes.
    const inserted = new Map<number, unknown[]>();
    const kept = now.map((value) => [value]);
    for (const { index } of found) if (index >= 0) kept[index] = [];
    const placeOf = ({ index }: Item): number => (index < 0 ? -1 : found[index].place);
    let gap = Math.max(before.map(placeOf).find((place) => place >= 0) ?? 0, 0);
    for (const item of before) {
      const { value, index } = item;
      if (index < 0) {
        if (!isElsewhere(value) && !inserted.get(gap)?.push(value)) inserted.set(gap, [value]);
        continue;
      }
      if (placeOf(item) >= 0) gap = placeOf(item) + 1;
      const at = found[index].index;
      if (at >= 0) kept[at] = Object.is(value, after[index]) || !isElsewhere(value) ? [value] : [];
    }
    const merged = [...kept, []].flatMap((own, index) => (inserted.get(index) ?? []).concat(own));
    merged.forEach((value, index) => value === HOLE && delete merged[index]);
    splice(this.node, 0, now.length, merged);
  }

  private rewind(after: unknown[]): Item[] {
    const items = after.map((value, index): Item => ({ value, index }));
    for (const { op, key, oldValue, value, length } of [...this.changes].reverse()) {
      if (op === 'splice') {
        const removed = listOf(oldValue as unknown[]).map((value) => ({ value, index: -1 }));
        replaceRange(items, key as number, (value as unknown[]).length, removed);
      } else if (key === 'length' || length !== undefined) {
        items.length = length ?? (oldValue as number);
      } else {
        items[toIndex(key)].value = op === 'add' ? HOLE : oldValue;
      }
    }
    return items;
  }

  /** An item is followed through the splices. If one took it out, it is sought among the new ones. */
  private align(after: unknown[]): void {
    const { now } = this;
    const shifts = shiftsSince(this.mark);
    const origins: number[] = shifts === null ? [] : [...after.keys()];
    for (const { index, removed, added, isSplice } of shifts ?? []) {
      if (isSplice) replaceRange(origins, index, removed, new Array<number>(added).fill(-1));
    }
    const found = (this.found = after.map(() => ({ place: -1, index: -1 })));
    const newcomers = (this.newcomers = new Set(now.keys()));
    origins.forEach((origin, index) => {
      if (origin < 0) return;
      found[origin].place = index;
      if (!Object.is(after[origin], now[index])) return;
      found[origin].index = index;
      newcomers.delete(index);
    });
    const pool = poolOf(now, newcomers);
    after.forEach((value, origin) => {
      const { place, index } = found[origin];
      // A number that was overwritten is gone, whichever equal one there is elsewhere.
      const moved =
        index < 0 && (place < 0 || isObject(value)) ? pool.get(value)?.pop() : undefined;
      if (moved === undefined) return;
      found[origin] = { place: moved, index: moved };
      newcomers.delete(moved);
    });
  }
}

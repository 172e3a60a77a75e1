/** Takes changes to an array back, although other changes have moved its items since. */
import { splice } from './array-methods';
import type { Change } from './change';
import { itemsOf } from './lineage';
import type { ModelNode } from './model-node';
import { isObject, toIndex } from './plain';
import { replaceRange } from './sparse';
import { HOLE, listOf, splicesBetween, Tally } from './splices';
import type { Shift } from './trail';

/** An item of the array as it was before the changes. */
export interface Item {
  value: unknown;
  /** Its index after the changes, or -1 if they removed it. */
  index: number;
}

/** Where an item is now. Both are -1 if it is gone. */
interface Whereabouts {
  /** The index of its place, even if another value has been written there. */
  place: number;
  index: number;
}

/** What has become of the values that the changes put in, or moved. */
export class Fates {
  /** Those that others have taken out. */
  readonly taken: unknown[] = [];
  /** What a `map` has made of them. */
  readonly mapped = new Map<unknown, unknown>();
}

/** Whether `value` is among `taken`. An object is one item, but equal primitives are one each. */
export function claim(taken: Tally, value: unknown): boolean {
  return isObject(value) ? taken.has(value) : taken.take(value);
}

/** Gives out the indexes of `candidates`, first to last, to those who ask for their value. */
function poolOf(values: readonly unknown[], candidates: Iterable<number>): Map<unknown, number[]> {
  const pool = new Map<unknown, number[]>();
  for (const index of [...candidates].reverse()) {
    if (!pool.get(values[index])?.push(index)) pool.set(values[index], [index]);
  }
  return pool;
}

/** The items before `changes`, which are to the indexes and the length, and have led to `after`. */
export function rewind(after: readonly unknown[], changes: readonly Change[]): Item[] {
  const items = after.map((value, index): Item => ({ value, index }));
  for (const { op, key, oldValue, value, length } of [...changes].reverse()) {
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

/** For each item that `shifts` leave of a list, its index in that list, or -1 if it is new. */
function originsOf(list: readonly unknown[], shifts: readonly Shift[]): [number[], Set<number>] {
  const origins = [...list.keys()];
  const overwritten = new Set<number>();
  for (const { index, removed, added, isSplice, isMapping } of shifts) {
    if (isSplice) replaceRange(origins, index, removed, new Array<number>(added).fill(-1));
    else if (!isMapping) overwritten.add(origins[index]);
  }
  return [origins, overwritten];
}

/** The items of `before`, where only the two lists tell what has led to `after`. */
export function match(before: readonly unknown[], after: readonly unknown[]): Item[] {
  const items = before.map((value): Item => ({ value, index: -1 }));
  const [origins] = originsOf(before, splicesBetween(before, after));
  origins.forEach((origin, index) => origin >= 0 && (items[origin].index = index));
  return items;
}

export class ArrayRebase {
  private readonly now: unknown[];
  private readonly found: Whereabouts[];
  /** The indexes of the present items that `after` does not have. */
  private readonly newcomers: Set<number>;
  /** The indexes in `after` of the items that have been moved since. */
  private readonly displaced = new Set<number>();

  /**
   * @param shifts What has led from `after` to the array of `node`, if that is known.
   * @param isReassigned Whether the list has been given whole, so that its values are all there is
   * to know its primitives by.
   */
  constructor(
    private readonly node: ModelNode,
    private readonly before: Item[],
    private readonly after: readonly unknown[],
    shifts: readonly Shift[] | null,
    private readonly isReassigned: boolean,
  ) {
    this.now = listOf(itemsOf(node));
    this.found = after.map(() => ({ place: -1, index: -1 }));
    this.newcomers = new Set(this.now.keys());
    this.align(shifts);
    this.findSwaps();
  }

  survey({ taken, mapped }: Fates): void {
    const { after, found, now } = this;
    const replaced = new Map(this.before.map(({ value, index }) => [index, value]));
    after.forEach((value, origin) => {
      const { index } = found[origin];
      if (replaced.has(origin) && (!isObject(value) || replaced.get(origin) === value)) return;
      if (value === HOLE) return;
      if (index < 0) taken.push(value);
      else if (!Object.is(now[index], value)) mapped.set(value, now[index]);
    });
  }

  revert(taken: Tally, mapped: Fates['mapped']): void {
    const { before, after, found, now } = this;
    const arrived = new Tally([...this.newcomers].map((index) => now[index]));
    const isElsewhere = (value: unknown): boolean =>
      claim(taken, value) || ((this.isReassigned || isObject(value)) && claim(arrived, value));
    // The items that come back before each present index, and what each present item becomes.
    const inserted = new Map<number, unknown[]>();
    const kept = now.map((value) => [value]);
    for (const { index } of found) if (index >= 0) kept[index] = [];
    const placeOf = ({ index }: Item): number => (index < 0 ? -1 : found[index].place);
    let gap = Math.max(before.map(placeOf).find((place) => place >= 0) ?? 0, 0);
    for (const item of before) {
      const { value, index } = item;
      if (index < 0) {
        const back = mapped.has(value) ? mapped.get(value) : value;
        if (!isElsewhere(value) && !inserted.get(gap)?.push(back)) inserted.set(gap, [back]);
        continue;
      }
      if (placeOf(item) >= 0) gap = placeOf(item) + 1;
      const at = found[index].index;
      if (at < 0) continue;
      const stays = Object.is(value, after[index]) || !Object.is(now[at], after[index]);
      kept[at] = stays ? [now[at]] : isObject(value) && isElsewhere(value) ? [] : [value];
    }
    const merged = [...kept, []].flatMap((own, index) => (inserted.get(index) ?? []).concat(own));
    merged.forEach((value, index) => value === HOLE && delete merged[index]);
    splice(this.node, 0, now.length, merged);
  }

  /** An item is followed through the splices. If one took it out, it is sought among the new ones. */
  private align(shifts: readonly Shift[] | null): void {
    const { after, found, newcomers, now } = this;
    const [origins, overwritten] = originsOf(shifts === null ? [] : after, shifts ?? []);
    const settle = (origin: number, index: number): void => {
      found[origin] = { place: index, index };
      newcomers.delete(index);
    };
    origins.forEach((origin, index) => {
      if (origin < 0) return;
      found[origin].place = index;
      if (Object.is(after[origin], now[index])) settle(origin, index);
    });
    const pool = poolOf(now, newcomers);
    after.forEach((value, origin) => {
      const { place, index } = found[origin];
      // A number that was overwritten is gone, whichever equal one there is elsewhere.
      const moved =
        index < 0 && (place < 0 || isObject(value)) ? pool.get(value)?.pop() : undefined;
      if (moved === undefined) return;
      settle(origin, moved);
      this.displaced.add(origin);
    });
    // What has another value in its place, with no write to that place, has been mapped.
    found.forEach(({ place, index }, origin) => {
      if (index < 0 && newcomers.has(place) && !overwritten.has(origin)) settle(origin, place);
    });
  }

  /**
   * Writes that only exchange values are moves, as are those that give an object another index. That
   * shows once one of the values has been removed, moved on or mapped.
   */
  private findSwaps(): void {
    const { after, found, now } = this;
    const written = this.before.filter(
      ({ value, index }) => index >= 0 && !Object.is(value, after[index]),
    );
    const values = new Tally(written.map(({ index }) => after[index]));
    const isExchange = written.every(({ value }) => values.take(value));
    const left = new Set(written.map(({ value }) => value).filter(isObject));
    const moved = new Set(
      written.map(({ index }) => after[index]).filter((v) => isObject(v) && left.has(v)),
    );
    const moves = written.filter(
      ({ value, index }) => isExchange || moved.has(value) || moved.has(after[index]),
    );
    const isDisturbed = ({ index: origin }: Item): boolean => {
      const { place, index } = found[origin];
      if (index < 0) return place < 0 || isObject(after[origin]);
      return this.displaced.has(origin) || !Object.is(now[index], after[origin]);
    };
    if (moves.some(isDisturbed)) for (const item of moves) item.index = -1;
  }
}

/** Compares two lists. */
import { unwrap } from './model-node';
import type { Shift } from './trail';

/** Stands for an absent index, so that the lists here have none. */
export const HOLE = Symbol();

export function listOf(array: readonly unknown[]): unknown[] {
  return Array.from(array, (item, index) => (index in array ? unwrap(item) : HOLE));
}

/** How many there are of each value. */
export class Tally {
  private readonly counts = new Map<unknown, number>();

  constructor(values: Iterable<unknown> = []) {
    for (const value of values) this.add(value);
  }

  has(value: unknown): boolean {
    return (this.counts.get(value) ?? 0) > 0;
  }

  add(value: unknown): void {
    this.counts.set(value, (this.counts.get(value) ?? 0) + 1);
  }

  /** Takes one away, if there is one. */
  take(value: unknown): boolean {
    const has = this.has(value);
    if (has) this.counts.set(value, this.counts.get(value)! - 1);
    return has;
  }
}

/**
 * Splices that turn `from` into `to`, first to last, in linear time. If one list is the other with
 * items left out, they touch no more than those.
 */
export function splicesBetween(from: readonly unknown[], to: readonly unknown[]): Shift[] {
  const [unmet, wanted] = [new Tally(from), new Tally(to)];
  const shifts: Shift[] = [];
  let [i, j] = [0, 0];
  const isSame = (): boolean => i < from.length && j < to.length && Object.is(from[i], to[j]);
  const isRemoved = (): boolean =>
    i < from.length &&
    (!wanted.has(from[i]) || (unmet.has(to[j]) && from.length - i >= to.length - j));
  while (i < from.length || j < to.length) {
    const [start, index] = [i, j];
    while (!isSame() && (i < from.length || j < to.length)) {
      if (isRemoved()) unmet.take(from[i++]);
      else wanted.take(to[j++]);
    }
    const [removed, added] = [i - start, j - index];
    if (removed + added !== 0) shifts.push({ index, removed, added, isSplice: true });
    while (isSame()) {
      unmet.take(from[i++]);
      wanted.take(to[j++]);
    }
  }
  return shifts;
}

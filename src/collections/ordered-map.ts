import { ctx } from '../engine/core/context';

export interface Entry<K, V> {
  readonly key: K;
  value: V;
  previous: Entry<K, V>;
  next: Entry<K, V> | null;
  removed: boolean;
}

/**
 * A Map whose changes a failed transaction takes back in O(1) each, order included. The built-in
 * could put a deleted key back only at its end.
 */
export class OrderedMap<K, V> {
  readonly entries = new Map<K, Entry<K, V>>();
  /** Stands before the first entry. */
  private readonly head = createEntry<K, V>(undefined!, undefined!, null!);
  private last = this.head;

  /** Adds a key that is absent. */
  add(key: K, value: V): void {
    // As in the built-ins, -0 is stored as 0.
    const entry = createEntry(key === 0 ? (0 as K) : key, value, this.last);
    this.link(entry);
    ctx.undo?.push(() => this.unlink(entry));
  }

  update(entry: Entry<K, V>, value: V): void {
    const previous = entry.value;
    entry.value = value;
    ctx.undo?.push(() => (entry.value = previous));
  }

  remove(entry: Entry<K, V>): void {
    this.unlink(entry);
    ctx.undo?.push(() => this.link(entry));
  }

  /** Like the built-ins' iterators, it meets entries added on the way and skips those removed. */
  *walk<R>(pick: (entry: Entry<K, V>) => R): IterableIterator<R> {
    for (let entry = this.head; ;) {
      while (entry.removed) entry = entry.previous;
      if (entry.next === null) return;
      yield pick((entry = entry.next));
    }
  }

  /** A removed entry remembers its neighbours, and changes are taken back newest first. */
  private link(entry: Entry<K, V>): void {
    entry.removed = false;
    entry.previous.next = entry;
    if (entry.next === null) this.last = entry;
    else entry.next.previous = entry;
    this.entries.set(entry.key, entry);
  }

  private unlink(entry: Entry<K, V>): void {
    entry.removed = true;
    entry.previous.next = entry.next;
    if (entry.next === null) this.last = entry.previous;
    else entry.next.previous = entry.previous;
    this.entries.delete(entry.key);
  }
}

function createEntry<K, V>(key: K, value: V, previous: Entry<K, V>): Entry<K, V> {
  return { key, value, previous, next: null, removed: false };
}

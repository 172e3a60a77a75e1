import { names } from '../engine/core/errors';
import type { Signal } from '../signals/signal';
import { inner, wholes } from './atoms';
import { Collection, seal, SOURCES } from './collection';
import type { Groups } from './grouping';
import type { ListView } from './list-view';

/**
 * The groups of a list, and a signal of a read-only Map of those that have items. They are in the
 * order of their first items, so that Map changes only when a key comes, goes or moves.
 *
 * @example
 * const columns: GroupedView<string, Card> = cards.groupBy((card) => card.column);
 * effect(() => console.log(columns.get('done').length));
 */
export class GroupedView<K, T> extends Collection<ReadonlyMap<K, ListView<T>>> {
  readonly #grouping: Groups<K, T>;
  #size: Signal<number> | null = null;

  /** @internal */
  constructor(grouping: Groups<K, T>) {
    super();
    this.#grouping = grouping;
    names.set(this, 'groupBy view');
    wholes.set(grouping.revision, this);
  }

  /** The number of keys that have items. Tracks that only. */
  get size(): number {
    const { revision, filled } = this.#grouping;
    return (this.#size ??= inner(() => (void revision.value, filled.size))).value;
  }

  /** The live view of this key's items. It is the same view each time, also while it is empty. */
  get(key: K): ListView<T> {
    return this.#grouping.groupFor(key).view;
  }

  /** Tracks only whether this key has items. */
  has(key: K): boolean {
    return inner(() => this.get(key).length !== 0).value;
  }

  keys(): IterableIterator<K> {
    return this.value.keys();
  }

  values(): IterableIterator<ListView<T>> {
    return this.value.values();
  }

  entries(): IterableIterator<[K, ListView<T>]> {
    return this.value.entries();
  }

  [Symbol.iterator](): IterableIterator<[K, ListView<T>]>;
  /** @deprecated Not callable: it keeps RxJS's types from taking this for a plain iterable. */
  [Symbol.iterator](unused: never): unknown;
  [Symbol.iterator](): IterableIterator<[K, ListView<T>]> {
    return this.entries();
  }

  /** Visits the groups, as Map's does. It takes the place of Observable's `forEach`. */
  override forEach(visit: (group: ListView<T>, key: K) => void, thisArg?: unknown): void;
  /** @deprecated Not callable: these two only keep the type an `Observable` of its snapshot. */
  override forEach(...args: never): Promise<void>;
  override forEach(...args: never): Promise<void>;
  override forEach(visit: (group: ListView<T>, key: K) => void, thisArg?: unknown): unknown {
    return this.value.forEach(visit, thisArg);
  }

  /** The `[key, items]` pairs. */
  toJSON(): [K, ListView<T>][] {
    return [...this];
  }

  /** @internal */
  [SOURCES](): object[] {
    return [this.#grouping.revision];
  }

  /** @internal */
  protected copy(): ReadonlyMap<K, ListView<T>> {
    return seal(new Map(this.#grouping.inOrder()), 'set');
  }
}

import { expectFunction, reject } from '../support/arguments';
import type { Stream } from '../support/pipe';
import { Collection, expectIterable, seal, SOURCES, type Items } from './collection';
import { Table } from './table';

/**
 * One change to a `StateMap`.
 *
 * @example
 * if (delta.type === 'delete') copy.delete(delta.key);
 * else copy.set(delta.key, delta.value);
 */
export type MapDelta<K, V> =
  | { readonly type: 'add'; readonly key: K; readonly value: V }
  | { readonly type: 'update'; readonly key: K; readonly value: V; readonly previous: V }
  | { readonly type: 'delete'; readonly key: K; readonly previous: V };

function describe<K, V>(
  type: MapDelta<K, V>['type'],
  key: K,
  value: V,
  previous?: V,
): MapDelta<K, V> {
  if (type === 'add') return { type, key, value };
  return type === 'delete'
    ? { type, key, previous: value }
    : { type, key, value, previous: previous! };
}

/**
 * A map with Map's methods, tracked per key, and a signal of a read-only Map.
 *
 * An absent key that is an object is held weakly. What tracks any other absent key is released in
 * sweeps, as the map is used, once nobody watches it.
 *
 * @example
 * const scores = new StateMap<string, number>();
 * effect(() => console.log(scores.get('red')));
 * scores.set('red', 3);
 */
export class StateMap<K, V> extends Collection<ReadonlyMap<K, V>> {
  readonly #table = new Table<K, V, MapDelta<K, V>>(this, describe);

  constructor(entries?: Items<readonly [K, V]> | null) {
    super();
    if (entries === undefined || entries === null) return;
    expectIterable('new StateMap', entries, '[key, value] pairs');
    for (const entry of entries) {
      if (typeof entry !== 'object' || entry === null) {
        reject('new StateMap', 'each entry to be a [key, value] pair', entry);
      }
      this.#table.seed(entry[0], entry[1]);
    }
  }

  /** The changes of each write or batch, in order. */
  get deltas(): Stream<readonly MapDelta<K, V>[]> {
    return this.#table.deltas;
  }

  /** Tracks the size only. */
  get size(): number {
    return this.#table.size;
  }

  /** Tracks this key's value only, also while the key is absent. */
  get(key: K): V | undefined {
    return this.#table.get(key);
  }

  /** Tracks only whether this key is present. */
  has(key: K): boolean {
    return this.#table.has(key);
  }

  set(key: K, value: V): this {
    this.#table.set(key, value);
    return this;
  }

  delete(key: K): boolean {
    return this.#table.delete(key);
  }

  clear(): void {
    this.#table.clear();
  }

  /** Tracks the keys, but not their values. */
  keys(): IterableIterator<K> {
    return this.#table.keys();
  }

  values(): IterableIterator<V> {
    return this.#table.walk((entry) => entry.value);
  }

  entries(): IterableIterator<[K, V]> {
    return this.#table.walk((entry) => [entry.key, entry.value]);
  }

  [Symbol.iterator](): IterableIterator<[K, V]>;
  /** @deprecated Not callable: it keeps RxJS's types from taking this for a plain iterable. */
  [Symbol.iterator](unused: never): unknown;
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries();
  }

  /** Visits the entries, as Map's does. It takes the place of Observable's `forEach`. */
  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void;
  /** @deprecated Not callable: these two only keep the type an `Observable` of its snapshot. */
  override forEach(...args: never): Promise<void>;
  override forEach(...args: never): Promise<void>;
  override forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): unknown {
    expectFunction('forEach', visit);
    for (const [key, value] of this) visit.call(thisArg, value, key, this);
    return undefined;
  }

  /** The `[key, value]` pairs, as the constructor takes them. */
  toJSON(): [K, V][] {
    return [...this];
  }

  /** @internal */
  [SOURCES](): object[] {
    return this.#table.atoms();
  }

  /** @internal */
  protected copy(): ReadonlyMap<K, V> {
    return seal(new Map(this.entries()), 'set');
  }
}

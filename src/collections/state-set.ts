import { expectFunction, reject } from '../support/arguments';
import type { Stream } from '../support/pipe';
import { Collection, expectIterable, seal, SOURCES, type Items } from './collection';
import { Table } from './table';

/**
 * One change to a `StateSet`.
 *
 * @example
 * for (const { type, value } of deltas) copy[type](value);
 */
export interface SetDelta<T> {
  readonly type: 'add' | 'delete';
  readonly value: T;
}

/** A Set, a Map, or one of our own. */
interface SetLike<T> {
  has(value: T): boolean;
  keys(): Iterable<T>;
}

function describe<T>(type: string, value: T): SetDelta<T> {
  return { type: type as SetDelta<T>['type'], value };
}

function setLike<T>(caller: string, other: SetLike<T>): SetLike<T> {
  if (typeof other?.has === 'function' && typeof other.keys === 'function') return other;
  return reject(caller, 'a set or a map', other);
}

/**
 * A set with Set's methods, tracked per value, and a signal of a read-only Set.
 *
 * An absent value that is an object is held weakly. What tracks any other absent value is released
 * in sweeps, as the set is used, once nobody watches it.
 *
 * @example
 * const selected = new StateSet<number>();
 * effect(() => console.log(selected.has(7)));
 * selected.add(7);
 */
export class StateSet<T> extends Collection<ReadonlySet<T>> {
  readonly #table = new Table<T, null, SetDelta<T>>(this, describe);

  constructor(items?: Items<T> | null) {
    super();
    if (items === undefined || items === null) return;
    expectIterable('new StateSet', items, 'items');
    for (const item of items) this.#table.seed(item, null);
  }

  /** The changes of each write or batch, in order. */
  get deltas(): Stream<readonly SetDelta<T>[]> {
    return this.#table.deltas;
  }

  /** Tracks the size only. */
  get size(): number {
    return this.#table.size;
  }

  /** Tracks only whether this value is present. */
  has(value: T): boolean {
    return this.#table.has(value);
  }

  add(value: T): this {
    this.#table.set(value, null);
    return this;
  }

  delete(value: T): boolean {
    return this.#table.delete(value);
  }

  clear(): void {
    this.#table.clear();
  }

  keys(): IterableIterator<T> {
    return this.values();
  }

  values(): IterableIterator<T> {
    return this.#table.walk((entry) => entry.key);
  }

  entries(): IterableIterator<[T, T]> {
    return this.#table.walk((entry) => [entry.key, entry.key]);
  }

  [Symbol.iterator](): IterableIterator<T>;
  /** @deprecated Not callable: it keeps RxJS's types from taking this for a plain iterable. */
  [Symbol.iterator](unused: never): unknown;
  [Symbol.iterator](): IterableIterator<T> {
    return this.values();
  }

  /** Visits the values, as Set's does. It takes the place of Observable's `forEach`. */
  override forEach(visit: (value: T, key: T, set: this) => void, thisArg?: unknown): void;
  /** @deprecated Not callable: these two only keep the type an `Observable` of its snapshot. */
  override forEach(...args: never): Promise<void>;
  override forEach(...args: never): Promise<void>;
  override forEach(visit: (value: T, key: T, set: this) => void, thisArg?: unknown): unknown {
    expectFunction('forEach', visit);
    for (const value of this) visit.call(thisArg, value, value, this);
    return undefined;
  }

  union<U>(other: SetLike<U>): Set<T | U> {
    return new Set<T | U>([...this, ...setLike('union', other).keys()]);
  }

  intersection(other: SetLike<unknown>): Set<T> {
    return this.#those(setLike('intersection', other), true);
  }

  difference(other: SetLike<unknown>): Set<T> {
    return this.#those(setLike('difference', other), false);
  }

  symmetricDifference<U>(other: SetLike<U>): Set<T | U> {
    const result = new Set<T | U>(this);
    for (const value of setLike('symmetricDifference', other).keys()) {
      if (!result.delete(value)) result.add(value);
    }
    return result;
  }

  isSubsetOf(other: SetLike<unknown>): boolean {
    return this.#those(setLike('isSubsetOf', other), false).size === 0;
  }

  isSupersetOf(other: SetLike<unknown>): boolean {
    return [...setLike('isSupersetOf', other).keys()].every((value) => this.has(value as T));
  }

  isDisjointFrom(other: SetLike<unknown>): boolean {
    return this.#those(setLike('isDisjointFrom', other), true).size === 0;
  }

  toJSON(): T[] {
    return [...this];
  }

  /** @internal */
  [SOURCES](): object[] {
    return this.#table.atoms();
  }

  /** @internal */
  protected copy(): ReadonlySet<T> {
    return seal(new Set(this.values()), 'add');
  }

  #those(other: SetLike<unknown>, shared: boolean): Set<T> {
    return new Set([...this].filter((value) => other.has(value) === shared));
  }
}

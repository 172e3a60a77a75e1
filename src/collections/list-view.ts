import { ctx } from '../engine/core/context';
import { names } from '../engine/core/errors';
import type { Signal } from '../signals/signal';
import { expectFunction } from '../support/arguments';
import type { Stream } from '../support/pipe';
import { aggregateOf } from './aggregate';
import { inner, wholes } from './atoms';
import { ChangeLog } from './change-log';
import { Collection, SOURCES } from './collection';
import { Grouping } from './grouping';
import { GroupedView } from './grouped-view';
import { expectItemCallback } from './item-callback';
import { tidy, type ListDelta } from './list-delta';
import type { Origin } from './mirror';
import { project } from './projection';
import { compareKeys, toKey, type SortKey } from './sort-key';

type Visitor<T, R = unknown> = (item: T, index: number, items: readonly T[]) => R;
type Reducer<T, A> = (total: A, item: T, index: number, items: readonly T[]) => A;

export function toInteger(value: number | undefined): number {
  return Math.trunc(value as number) || 0;
}

/** An index as Array's methods take it: from the end if negative, and kept within `size`. */
export function clampIndex(index: number | undefined, size: number): number {
  const integer = toInteger(index);
  return integer < 0 ? Math.max(size + integer, 0) : Math.min(integer, size);
}

/**
 * A list that cannot be written to: a live view, or a `StateList` as its readers should see it.
 * Methods without a comment are those of Array, and track the whole list.
 *
 * @example
 * const open: ListView<Todo> = todos.filter((todo) => !todo.done.value);
 */
export class ListView<T> extends Collection<readonly T[]> {
  /** @internal */
  protected readonly origin: Origin<T>;
  #length: Signal<number> | null = null;
  #deltas: Stream<readonly ListDelta<T>[]> | null = null;

  /** @internal */
  constructor(origin: Origin<T>) {
    super();
    this.origin = origin;
  }

  /** @internal */
  [SOURCES](): object[] {
    return [this.origin.revision];
  }

  /** The changes of each write or batch, in order. */
  get deltas(): Stream<readonly ListDelta<T>[]> {
    const { stream } = (this.origin.sequence.log ??= new ChangeLog(this.origin.revision));
    return (this.#deltas ??= tidy(stream));
  }

  /** Tracks the length only. */
  get length(): number {
    return (this.#length ??= inner(() => this.#fresh().tree.size)).value;
  }

  /** The same as `length`. */
  get size(): number {
    return this.length;
  }

  /** What `array[index]` would be. Tracks that item only. */
  get(index: number): T | undefined {
    return this.#narrow(() => this.#fresh().item(index));
  }

  /** Like `get`, but a negative index counts from the end. */
  at(index: number): T | undefined {
    const integer = toInteger(index);
    return integer < 0 ? this.#narrow(() => this.get(this.length + integer)) : this.get(integer);
  }

  /** A live view of each item's result. An item keeps its result for as long as it stays. */
  map<U>(transform: (item: T) => U): ListView<U> {
    expectItemCallback('map', transform);
    return viewOf(
      'map',
      project(this.origin, { callback: transform, show: (_, result) => result }),
    );
  }

  /** A live view of the items that pass `test`. */
  filter<S extends T>(test: (item: T) => item is S): ListView<S>;
  filter(test: (item: T) => unknown): ListView<T>;
  filter(test: (item: T) => unknown): ListView<T> {
    expectItemCallback('filter', test);
    const callback = (item: T): boolean => Boolean(test(item));
    return viewOf(
      'filter',
      project(this.origin, { callback, keeps: Boolean, show: (item) => item }),
    );
  }

  /**
   * A live view in ascending order of `key`. Items with equal keys keep their order.
   *
   * Keys are numbers, bigints, booleans, Dates, strings (compared with `<`) or arrays of keys.
   * `null`, `undefined` and `NaN` come last. A comparator is refused: `toSorted` takes one.
   */
  sortBy(key: (item: T) => SortKey): ListView<T> {
    expectFunction('sortBy', key);
    if (key.length > 1) {
      throw new TypeError(
        'sortBy() expects a function from one item to its key, but got one of two arguments. ' +
          'Write sortBy((item) => item.age), or pass a comparator to toSorted().',
      );
    }
    return viewOf(
      'sortBy',
      project(this.origin, {
        callback: (item) => toKey(key(item)),
        compare: compareKeys,
        show: (item) => item,
      }),
    );
  }

  /** A live view of the items for each `key`, which is compared as a Map's. Items keep their order. */
  groupBy<K>(key: (item: T) => K): GroupedView<K, T> {
    expectItemCallback('groupBy', key);
    return new GroupedView(new Grouping(this.origin, key, (origin) => viewOf('group', origin)));
  }

  /**
   * A signal of all items' measures combined, in order, or of `empty` if there are none. `combine`
   * must be associative and must not change its arguments. What it reads is not tracked.
   *
   * `combine` need not be commutative. A floating-point sum may differ from a loop's in its last
   * digits.
   */
  aggregate<M>(measure: (item: T) => M, combine: (left: M, right: M) => M, empty: M): Signal<M> {
    expectItemCallback('aggregate', measure, 'a function as measure');
    expectFunction('aggregate', combine, 'a function as combine');
    return aggregateOf(this.origin, measure, combine, empty);
  }

  /** Visits the items, as Array's does. It takes the place of Observable's `forEach`. */
  override forEach(visit: Visitor<T, void>, thisArg?: unknown): void;
  /** @deprecated Not callable: these two only keep the type an `Observable` of its snapshot. */
  override forEach(...args: never): Promise<void>;
  override forEach(...args: never): Promise<void>;
  override forEach(visit: Visitor<T, void>, thisArg?: unknown): unknown {
    return this.value.forEach(visit, thisArg);
  }

  slice(start?: number, end?: number): T[] {
    const sequence = this.#fresh();
    const { size } = sequence.tree;
    return sequence.items(
      clampIndex(start, size),
      end === undefined ? size : clampIndex(end, size),
    );
  }

  find<S extends T>(
    test: (item: T, index: number, items: readonly T[]) => item is S,
    thisArg?: unknown,
  ): S | undefined;
  find(test: Visitor<T>, thisArg?: unknown): T | undefined;
  find(test: Visitor<T>, thisArg?: unknown): T | undefined {
    return this.value.find(test, thisArg);
  }

  findLast<S extends T>(
    test: (item: T, index: number, items: readonly T[]) => item is S,
    thisArg?: unknown,
  ): S | undefined;
  findLast(test: Visitor<T>, thisArg?: unknown): T | undefined;
  findLast(test: Visitor<T>, thisArg?: unknown): T | undefined {
    return this.value[this.findLastIndex(test, thisArg)];
  }

  findIndex(test: Visitor<T>, thisArg?: unknown): number {
    return this.value.findIndex(test, thisArg);
  }

  some(test: Visitor<T>, thisArg?: unknown): boolean {
    return this.value.some(test, thisArg);
  }

  every(test: Visitor<T>, thisArg?: unknown): boolean {
    return this.value.every(test, thisArg);
  }

  reduce(reducer: Reducer<T, T>): T;
  reduce<A>(reducer: Reducer<T, A>, seed: A): A;
  reduce(...args: unknown[]): unknown {
    return this.value.reduce(...(args as [never]));
  }

  reduceRight(reducer: Reducer<T, T>): T;
  reduceRight<A>(reducer: Reducer<T, A>, seed: A): A;
  reduceRight(...args: unknown[]): unknown {
    return this.value.reduceRight(...(args as [never]));
  }

  findLastIndex(test: Visitor<T>, thisArg?: unknown): number {
    expectFunction('findLastIndex', test);
    const items = this.value;
    let index = items.length - 1;
    while (index >= 0 && !test.call(thisArg, items[index], index, items)) index--;
    return index;
  }

  includes(item: T, from?: number): boolean {
    return this.value.includes(item, from);
  }

  indexOf(item: T, from?: number): number {
    return this.value.indexOf(item, from);
  }

  lastIndexOf(item: T, ...from: [from?: number]): number {
    return this.value.lastIndexOf(item, ...from);
  }

  join(separator?: string): string {
    return this.value.join(separator);
  }

  concat(...others: (T | ConcatArray<T>)[]): T[] {
    return this.value.concat(
      ...others.map((other) => (other instanceof ListView ? other.value : other)),
    );
  }

  flat<D extends number = 1>(depth?: D): FlatArray<T[], D>[] {
    return (this.value as T[]).flat(depth);
  }

  flatMap<U>(transform: Visitor<T, U | readonly U[]>, thisArg?: unknown): U[] {
    return this.value.flatMap(transform, thisArg);
  }

  toReversed(): T[] {
    return this.slice().reverse();
  }

  toSorted(compare?: (a: T, b: T) => number): T[] {
    return this.slice().sort(compare);
  }

  toSpliced(...args: [start: number, deleteCount?: number, ...items: T[]]): T[] {
    const items = this.slice();
    items.splice(...(args as [number, number]));
    return items;
  }

  with(index: number, item: T): T[] {
    const items = this.slice();
    const integer = toInteger(index);
    if (integer < -items.length || integer >= items.length) {
      throw new RangeError(`with() expects an index into ${items.length} items, but got ${index}.`);
    }
    items[clampIndex(integer, items.length)] = item;
    return items;
  }

  keys(): IterableIterator<number> {
    return new Array<T>(this.length).keys();
  }

  values(): IterableIterator<T> {
    return this.value.values();
  }

  entries(): IterableIterator<[number, T]> {
    return this.value.entries();
  }

  [Symbol.iterator](): IterableIterator<T>;
  /** @deprecated Not callable: it keeps RxJS's types from taking this for a plain iterable. */
  [Symbol.iterator](unused: never): unknown;
  [Symbol.iterator](): IterableIterator<T> {
    return this.values();
  }

  override toString(): string {
    return this.value.toString();
  }

  override toLocaleString(...args: [locales?: string | string[], options?: object]): string {
    return this.value.toLocaleString(...(args as []));
  }

  toJSON(): readonly T[] {
    return this.value;
  }

  /** @internal */
  protected copy(): readonly T[] {
    return Object.freeze(this.slice());
  }

  #fresh(): Origin<T>['sequence'] {
    void this.origin.revision.value;
    return this.origin.sequence;
  }

  /** Makes the reader depend on the result of `read`, and not on all that `read` reads. */
  #narrow<R>(read: () => R): R {
    return ctx.reader === null ? read() : inner(read).value;
  }
}

/** @internal */
export function viewOf<T>(method: string, origin: Origin<T>): ListView<T> {
  const view = new ListView(origin);
  names.set(view, `${method} view`);
  wholes.set(origin.revision, view);
  return view;
}

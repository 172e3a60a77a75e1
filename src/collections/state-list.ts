import { ctx } from '../engine/core/context';
import { commit } from '../engine/core/turn';
import { batch, untracked } from '../signals/batch';
import { Atom, beginWrite, put } from './atoms';
import { expectIterable, LET_GO, SOURCES, type Items } from './collection';
import { clampIndex, ListView, toInteger } from './list-view';
import { noteRearranged, wasRearranged } from './rearranged';
import { itemsOf, Sequence } from './sequence';
import { Slots } from './slots';
import { NONE, TreeNode } from './tree';

/** Not a private method, because a trace wraps it. */
export const REPLACE = Symbol();

function nodesOf<T>(items: readonly T[]): TreeNode<T>[] {
  return items.map((item) => new TreeNode(item));
}

/** Only a proxy could guard every index, and it would slow each use of a list. */
const GUARDED_INDICES = 1000;

function refuseIndices(): void {
  for (let index = 0; index < GUARDED_INDICES; index++) {
    Object.defineProperty(ListView.prototype, index, {
      set(): never {
        throw new TypeError(
          `A list has no [${index}] to assign to. Call set(${index}, item) on the StateList.`,
        );
      },
    });
  }
}

/**
 * A list with Array's methods, tracked per index, and a signal of a read-only array. Its mutators
 * track nothing.
 *
 * - A derivation that calls `sort`, `reverse`, `fill` or `copyWithin` does track the whole list,
 *   and so does an effect that goes on to read an item.
 * - There is no `list[index]`: use `get` and `set`. Reading it gives `undefined`. Assigning to it
 *   throws for the first 1,000 indices, and beyond them sets a property that the list ignores.
 *
 * @example
 * const deck = new StateList(['ace', 'king']);
 * effect(() => console.log(deck.length));
 * deck.push('queen');
 */
export class StateList<T> extends ListView<T> {
  readonly #sequence: Sequence<T>;
  readonly #revision: Atom<unknown>;
  readonly #length: Atom<number>;
  #slots: Slots<number, T | undefined> | null = null;

  constructor(items?: Items<T> | null) {
    const sequence = new Sequence<T>();
    if (items !== undefined && items !== null) {
      expectIterable('new StateList', items, 'items');
      const nodes = nodesOf([...items]);
      // A list that outlives the failed transaction in which it was made keeps its first items.
      const { undo } = ctx;
      ctx.undo = null;
      sequence.tree.splice(0, 0, nodes);
      ctx.undo = undo;
    }
    const revision = new Atom<unknown>(sequence.latest, sequence);
    super({ sequence, revision });
    if (!(0 in ListView.prototype)) refuseIndices();
    revision.whole = this;
    this.#sequence = sequence;
    this.#revision = revision;
    this.#length = new Atom(sequence.tree.size, this);
  }

  /** @internal */
  override [SOURCES](): object[] {
    return [this.#revision, this.#length, ...(this.#slots?.atoms() ?? [])];
  }

  /** Tracks the length only. Assigning a smaller one removes items from the end. */
  override get length(): number {
    return this.#length.value;
  }

  override set length(length: number) {
    this.#expectIndex('length', length, 'Add items with push().');
    this[REPLACE](length, this.#size - length, NONE);
  }

  override get(index: number): T | undefined {
    const sequence = this.#sequence;
    if (ctx.reader === null || !Number.isInteger(index) || index < 0) return sequence.item(index);
    if (wasRearranged(this)) void this.#revision.value;
    this.#slots ??= new Slots(
      this,
      (i) => sequence.item(i),
      (i) => i < sequence.tree.size,
    );
    return this.#slots.read(index);
  }

  override at(index: number): T | undefined {
    if (wasRearranged(this)) void this.#revision.value;
    return super.at(index);
  }

  /** What `array[index] = item` would do. A list has no holes, so `index` is at most its length. */
  set(index: number, item: T): this {
    this.#expectIndex('set()', index, 'A list has no holes.');
    this[REPLACE](index, index < this.#size ? 1 : 0, [new TreeNode(item)]);
    return this;
  }

  push(...items: T[]): number {
    const size = this.#size;
    this[REPLACE](size, 0, nodesOf(items));
    return size + items.length;
  }

  unshift(...items: T[]): number {
    const size = this.#size;
    this[REPLACE](0, 0, nodesOf(items));
    return size + items.length;
  }

  pop(): T | undefined {
    return this.#size === 0 ? undefined : this[REPLACE](this.#size - 1, 1, NONE)[0].item;
  }

  shift(): T | undefined {
    return this.splice(0, 1)[0];
  }

  splice(start: number, deleteCount?: number, ...items: T[]): T[];
  splice(...args: [start?: number, deleteCount?: number, ...items: T[]]): T[] {
    const [start, deleteCount, ...items] = args;
    const index = clampIndex(start, this.#size);
    const wanted = args.length === 1 ? Infinity : Math.max(toInteger(deleteCount), 0);
    return itemsOf(this[REPLACE](index, Math.min(wanted, this.#size - index), nodesOf(items)));
  }

  /** Gives the item at `from` the index `to`. In every view it keeps its result and what it owns. */
  move(from: number, to: number): this {
    for (const index of [from, to]) {
      this.#expectIndex('move()', index, 'Both indices must have an item.', this.#size - 1);
    }
    if (from !== to) batch(() => this[REPLACE](to, 0, this[REPLACE](from, 1, NONE)));
    return this;
  }

  /** Removes all items. */
  clear(): void {
    this[REPLACE](0, this.#size, NONE);
  }

  /** Replaces all items, in one write. Unlike spread arguments, `items` may be of any length. */
  replace(items: Iterable<T>): this {
    expectIterable('replace', items, 'items');
    const next = untracked(() => [...items]);
    return this.#become(() => next);
  }

  sort(compare?: (a: T, b: T) => number): this {
    return this.#rearrange((items) => items.sort(compare));
  }

  reverse(): this {
    return this.#rearrange((items) => items.reverse());
  }

  fill(item: T, start?: number, end?: number): this {
    return this.#rearrange((items) => items.fill(item, start, end));
  }

  copyWithin(target: number, start: number, end?: number): this {
    return this.#rearrange((items) => items.copyWithin(target, start, end));
  }

  get #size(): number {
    return this.#sequence.tree.size;
  }

  #expectIndex(caller: string, index: number, cure: string, last = this.#size): void {
    if (Number.isInteger(index) && index >= 0 && index <= last) return;
    throw new RangeError(
      `StateList ${caller} expects a whole number from 0 to ${last}, but got ${String(index)}. ${cure}`,
    );
  }

  #rearrange(change: (items: T[]) => T[]): this {
    this.#become(change);
    noteRearranged(this, () => this.#revision.value);
    return this;
  }

  /** Rewrites the part that differs. Items that stay keep their nodes, and so their views' results. */
  #become(change: (items: T[]) => T[]): this {
    const items = untracked(() => change(this.#sequence.items()));
    const nodes = this.#sequence.tree.slice(0, this.#size);
    let [start, oldEnd, newEnd] = [0, nodes.length, items.length];
    const isKept = (i: number, j: number): boolean => Object.is(nodes[i].item, items[j]);
    while (start < oldEnd && start < newEnd && isKept(start, start)) start++;
    for (; start < oldEnd && start < newEnd && isKept(oldEnd - 1, newEnd - 1); newEnd--) oldEnd--;
    const spare = new Map<T, TreeNode<T>[]>();
    for (const node of nodes.slice(start, oldEnd).reverse()) {
      if (!spare.get(node.item)?.push(node)) spare.set(node.item, [node]);
    }
    const next = items.slice(start, newEnd).map((item) => {
      const node = spare.get(item)?.pop();
      return node !== undefined && Object.is(node.item, item) ? node : new TreeNode(item);
    });
    this[REPLACE](start, oldEnd - start, next);
    return this;
  }

  /** The one write that all mutators make. Returns the nodes that were in the range. @internal */
  [REPLACE](index: number, count: number, nodes: readonly TreeNode<T>[]): readonly TreeNode<T>[] {
    const sequence = this.#sequence;
    const shifts = count !== nodes.length;
    if (!shifts && nodes.every((node, i) => Object.is(node.item, sequence.item(index + i)))) {
      return nodes;
    }
    const end = shifts ? this.#size + Math.max(nodes.length - count, 0) : index + count;
    // The engine restores the atoms that exist now. This is for those that are made later.
    ctx.undo?.push(() => this.#updateSlots(index, end));
    const removed = sequence.splice(index, count, nodes);
    if (count !== 0) this[LET_GO]();
    beginWrite();
    put(this.#revision, sequence.latest);
    put(this.#length, this.#size);
    this.#updateSlots(index, end);
    commit();
    return removed;
  }

  #updateSlots(start: number, end: number): void {
    const slots = this.#slots;
    if (slots === null) return;
    const update = (i: number): void => slots.update(i, this.#sequence.item(i), i < this.#size);
    if (end - start <= slots.size) for (let i = start; i < end; i++) update(i);
    else for (const i of slots.keys()) if (i >= start && i < end) update(i);
  }
}

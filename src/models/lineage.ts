/** Follows a list through the arrays that take its place, as in `m.list = m.list.filter(…)`. */
import { ctx } from '../engine/core/context';
import { witness, type Change, type Follower, type ModelNode } from './model-node';
import { nodeOf } from './proxies';
import { findNode } from './registry';
import { listOf, splicesBetween } from './splices';
import { Trail, type Shift } from './trail';

export const itemsOf = (node: ModelNode): unknown[] => node.raw as object as unknown[];

/** An array that `filter`, `slice` or `map` has made of another. It does not keep that one alive. */
interface Source {
  readonly array: WeakRef<object>;
  /** Each item stands for the one at the same index. */
  readonly isMapped: boolean;
}

const sources = new WeakMap<object, Source>();
const reassignments = new WeakSet<Change>();

function sourceOf(array: unknown[], from: unknown[]): Source | undefined {
  const source = sources.get(array);
  return source?.array.deref() === from ? source : undefined;
}

/** @param length That of `array` when it was assigned. */
export function isMappedFrom(array: unknown[], from: unknown[], length = array.length): boolean {
  return length === from.length && sourceOf(array, from)?.isMapped === true;
}

/** Whether it has replaced an array with one that no model had. */
export function isReassignment(change: Change): boolean {
  return reassignments.has(change);
}

export class Lineage implements Follower {
  readonly trail: Trail;
  private readonly former = new WeakSet<object>();

  /** @param node The array that is the list now. */
  constructor(public node: ModelNode) {
    this.trail = new Trail(itemsOf(node));
    node.follow(this);
  }

  before(change: Change): void {
    this.trail.before(change);
  }

  /** An array that has nothing to do with the list, such as a server's answer, is another list. */
  passTo(next: unknown[], isNew: boolean): void {
    const { node } = this;
    const previous = itemsOf(node);
    const isBack = this.former.has(next);
    if (!(isBack || (isNew && isEditOf(next, previous)))) return;
    const heir = nodeOf(next);
    if (heir === undefined) return;
    const { length } = next;
    const shifts: Shift[] =
      !isBack && isMappedFrom(next, previous)
        ? [{ index: 0, removed: length, added: length, isSplice: false, isMapping: true }]
        : splicesBetween(listOf(previous), listOf(next));
    this.moveTo(heir, shifts);
    ctx.undo?.push(() => this.moveTo(node, shifts.map(inverse).reverse()));
  }

  private moveTo(node: ModelNode, shifts: Shift[]): void {
    this.former.add(this.node.raw);
    this.node.unfollow(this);
    this.node = node;
    node.follow(this);
    this.trail.array = itemsOf(node);
    for (const shift of shifts) this.trail.add(shift);
  }
}

function inverse(shift: Shift): Shift {
  return { ...shift, removed: shift.added, added: shift.removed };
}

function isEditOf(next: unknown[], previous: unknown[]): boolean {
  if (previous.length === 0 || sourceOf(next, previous) !== undefined) return true;
  const items = new Set(listOf(previous));
  return listOf(next).some((item) => items.has(item));
}

function lineagesOf(node: ModelNode | undefined): Lineage[] {
  return node?.followers?.filter((follower) => follower instanceof Lineage) ?? [];
}

export function lineageOf(node: ModelNode): Lineage {
  return lineagesOf(node)[0] ?? new Lineage(node);
}

function noteCopy(node: ModelNode, copy: unknown[], isMapped: boolean): void {
  if (witness.see === null && lineagesOf(node).length === 0) return;
  sources.set(copy, { array: new WeakRef(node.raw), isMapped });
}

function noteReplacement(change: Change): void {
  const { oldValue, value } = change;
  if (!Array.isArray(value)) return;
  const isNew = findNode(value) === undefined;
  if (isNew && witness.see !== null) reassignments.add(change);
  for (const lineage of lineagesOf(findNode(oldValue))) lineage.passTo(value, isNew);
}

export function followLineages(): void {
  witness.copy = noteCopy;
  witness.replace = noteReplacement;
}

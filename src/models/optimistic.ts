import { ctx } from '../engine/core/context';
import { expectSynchronous, untracked } from '../signals/batch';
import { opposite, type Change } from './change';
import { hasPosition, settleOrders } from './key-order';
import { followLineages } from './lineage';
import { ListEdit } from './list-edit';
import { witness, type ModelNode } from './model-node';
import { isObject, MEMBERS } from './plain';
import { claim, Fates } from './rebase';
import { Tally } from './splices';
import { transaction } from './transaction';

/** A change to one key, and its number among all optimistic ones. */
interface KeyChange {
  readonly node: ModelNode;
  readonly change: Change;
  readonly number: number;
}

/**
 * Changes that were taken back while a later value hid them, with the latest number by then. If
 * that value is taken back too, what they replaced comes back, and not what they wrote.
 */
const hidden = new WeakMap<ModelNode, Map<unknown, (KeyChange & { readonly until: number })[]>>();
let count = 0;

function isItemChange({ raw, access }: ModelNode, { op, key }: Change): boolean {
  return Array.isArray(raw) && (op === 'splice' || key === 'length' || !hasPosition(access, key));
}

/** Whether it can be moved. Equal primitives under two keys have nothing to do with each other. */
function isItem({ access }: ModelNode, value: unknown): boolean {
  return isObject(value) || access === MEMBERS;
}

/** Whether the key is as the change left it. */
function stands({ node, change: { op, key, value } }: KeyChange): boolean {
  const present = node.access.has(node.raw, key);
  return op === 'delete' ? !present : present && Object.is(node.stateOf(key), value);
}

function hide(made: KeyChange): void {
  const { node, change } = made;
  const byKey = hidden.get(node) ?? new Map<unknown, (KeyChange & { until: number })[]>();
  const before = byKey.get(change.key) ?? [];
  hidden.set(node, byKey.set(change.key, [...before, { ...made, until: count }]));
  ctx.undo!.push(() => byKey.set(change.key, before));
}

function takeBack(made: KeyChange, taken: Tally): void {
  const { node, change, number } = made;
  if (!stands(made)) return hide(made);
  // What has been moved on since, or has been removed, must not turn up in its old place too.
  if (change.op === 'delete' && isItem(node, change.oldValue) && claim(taken, change.oldValue))
    return;
  node.write(opposite(node.raw, change));
  const uncovered = (hidden.get(node)?.get(change.key) ?? [])
    .filter((earlier) => earlier.number < number && number <= earlier.until && stands(earlier))
    .sort((a, b) => b.number - a.number);
  if (uncovered.length !== 0) takeBack(uncovered[0], taken);
}

/** Runs `fn`, and returns the changes that it made to models. */
function record(fn: () => unknown): [ModelNode, Change][] {
  const made: [ModelNode, Change][] = [];
  const outer = witness.see;
  followLineages();
  witness.see = (node, change) => {
    outer?.(node, change);
    made.push([node, change]);
    ctx.undo!.push(() => made.pop());
  };
  try {
    fn();
  } finally {
    witness.see = outer;
  }
  return made;
}

class Reversal {
  private readonly keys: KeyChange[] = [];
  private readonly lists: ListEdit[];

  constructor(made: [ModelNode, Change][]) {
    const items = new Map<ModelNode, Change[]>();
    for (const [node, change] of made) {
      if (!isItemChange(node, change)) this.keys.push({ node, change, number: ++count });
      else if (!items.get(node)?.push(change)) items.set(node, [change]);
    }
    this.keys.reverse();
    this.lists = ListEdit.allOf(
      made.map(([, change]) => change),
      items,
    );
  }

  perform(): void {
    const fates = new Fates();
    for (const list of this.lists) list.survey(fates);
    this.surveyKeys(fates.taken);
    const taken = new Tally(fates.taken);
    const lasting = new Set(this.lists.flatMap((list) => list.lasting(fates, taken)));
    for (const list of this.lists) list.revert(fates, taken, lasting);
    for (const made of this.keys) if (!lasting.has(made.change)) takeBack(made, taken);
    settleOrders();
  }

  /** Adds to `taken` the items that the changes put under a new key, and others took out. */
  private surveyKeys(taken: unknown[]): void {
    const met = new Map<ModelNode, Set<unknown>>();
    for (const made of this.keys) {
      const { op, key, value } = made.change;
      const keys = met.get(made.node) ?? new Set();
      if (op === 'add' && isItem(made.node, value) && !keys.has(key) && !stands(made)) {
        taken.push(value);
      }
      met.set(made.node, keys.add(key));
    }
  }
}

/**
 * A `transaction` that can also be taken back later: it returns the function that reverts what `fn`
 * did to models, as one turn. That finds items wherever they have moved, and keeps later changes.
 *
 * - A written or deleted key is restored on the same object, unless it has been written since.
 * - An inserted item is removed, wherever in the array it is now.
 * - A removed item is put back behind its former neighbour.
 * - A moved item is moved back, unless it has been removed from its new place since.
 * - To assign a filtered, mapped, sliced, sorted or spread copy of an array is to edit that list,
 *   in `fn` or later. An array assigned later that shares no item with the list stays as it is,
 *   unless the list was empty or its own `filter`, `slice` or `map` made the array.
 *
 * Only the first call reverts. To an `undoable`, the change and its reversal are a step each.
 *
 * @example
 * const revert = optimistic(() => (card.done = true));
 * await save(card).catch(revert);
 */
export function optimistic(fn: () => unknown): () => void {
  expectSynchronous('optimistic', fn);
  let pending: Reversal | null = null;
  transaction(() => {
    pending = new Reversal(record(fn));
    ctx.undo!.push(() => (pending = null));
  });
  return () =>
    transaction(() => {
      const reversal = pending;
      pending = null;
      ctx.undo!.push(() => (pending = reversal));
      untracked(() => reversal?.perform());
    });
}

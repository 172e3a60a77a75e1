import { ctx } from '../engine/core/context';
import { expectSynchronous, untracked } from '../signals/batch';
import { opposite, type Change } from './change';
import { hasPosition, settleOrders } from './key-order';
import { witness, type ModelNode } from './model-node';
import { isObject } from './plain';
import { ArrayRebase } from './rebase';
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

function takeBack(made: KeyChange, taken: Set<unknown>): void {
  const { node, change, number } = made;
  if (!stands(made)) return hide(made);
  // What has been moved on since, or has been removed, must not turn up in its old place too.
  if (change.op === 'delete' && taken.has(change.oldValue)) return;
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
  private readonly arrays: [ModelNode, Change[], ArrayRebase][];

  constructor(made: [ModelNode, Change][]) {
    const items = new Map<ModelNode, Change[]>();
    for (const [node, change] of made) {
      if (!isItemChange(node, change)) this.keys.push({ node, change, number: ++count });
      else if (!items.get(node)?.push(change)) items.set(node, [change]);
    }
    this.keys.reverse();
    this.arrays = [...items].map(([node, all]) => [node, all, new ArrayRebase(node, all)]);
  }

  perform(): void {
    const taken = new Set<unknown>();
    for (const [, , rebase] of this.arrays) if (!rebase.isCurrent) rebase.survey(taken);
    this.surveyKeys(taken);
    for (const [node, changes, rebase] of this.arrays) {
      if (rebase.isCurrent && taken.size === 0) {
        for (const change of [...changes].reverse()) node.write(opposite(node.raw, change));
      } else {
        if (rebase.isCurrent) rebase.survey(taken);
        rebase.revert(taken);
      }
    }
    for (const made of this.keys) takeBack(made, taken);
    settleOrders();
  }

  /** Adds to `taken` the objects that the changes put under a new key, and others took out. */
  private surveyKeys(taken: Set<unknown>): void {
    const met = new Map<ModelNode, Set<unknown>>();
    for (const made of this.keys) {
      const { op, key, value } = made.change;
      const keys = met.get(made.node) ?? new Set();
      if (op === 'add' && isObject(value) && !keys.has(key) && !stands(made)) taken.add(value);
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

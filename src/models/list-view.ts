import { inner } from '../collections/atoms';
import { viewOf, type ListView } from '../collections/list-view';
import { write } from '../collections/mirror';
import { Sequence } from '../collections/sequence';
import { indexOf, NONE, TreeNode } from '../collections/tree';
import { reject } from '../support/arguments';
import type { ModelNode } from './model-node';
import { wrap } from './proxies';
import { findNode } from './registry';
import { markOf, shiftsSince, type Mark, type Shift } from './trail';

/** The node of an array in a model. */
function nodeOfArray(array: unknown): ModelNode | undefined {
  const node = findNode(array);
  return Array.isArray(array) && node?.proxy === (array as object) ? node : undefined;
}

/** A run of the array that differs from the sequence: at `index`, `removed` made way for `added`. */
type Range = Pick<Shift, 'index' | 'removed' | 'added'>;

/** Beyond this many separate ranges, one that spans them all is cheaper to keep. */
const MAX_RANGES = 256;

/** The ranges, in order and apart, that the shifts add up to. Their indexes are those of now. */
function rangesOf(shifts: readonly Shift[]): Range[] {
  let ranges: Range[] = [];
  for (const shift of shifts) {
    const spansAll = ranges.length > MAX_RANGES;
    const [before, after]: Range[][] = [[], []];
    let [start, end, growth] = [shift.index, shift.index + shift.removed, 0];
    for (const range of ranges) {
      if (!spansAll && range.index + range.added < shift.index) {
        before.push(range);
      } else if (!spansAll && range.index > shift.index + shift.removed) {
        after.push({ ...range, index: range.index + shift.added - shift.removed });
      } else {
        start = Math.min(start, range.index);
        end = Math.max(end, range.index + range.added);
        growth += range.added - range.removed;
      }
    }
    const added = end - start + shift.added - shift.removed;
    ranges = [...before, { index: start, removed: end - start - growth, added }, ...after];
  }
  return ranges;
}

/** Keeps a sequence equal to an array. An item that is still there keeps its node. */
class ArrayFollower {
  readonly sequence = new Sequence<unknown>();
  seen: { readonly node: ModelNode; readonly mark: Mark } | null = null;

  catchUp(array: readonly unknown[]): void {
    const { seen, sequence } = this;
    const node = nodeOfArray(array);
    node?.trackContents();
    const items = (node?.raw ?? array) as readonly unknown[];
    const shifts = seen !== null && seen.node === node ? shiftsSince(seen.mark) : null;
    write(this, 'seen', node === undefined ? null : { node, mark: markOf(node) });
    const ranges = shifts
      ? rangesOf(shifts)
      : [{ index: 0, removed: sequence.tree.size, added: items.length }];
    this.rewrite(ranges, (index) => (node === undefined ? items[index] : wrap(items[index])));
  }

  private rewrite(ranges: Range[], itemAt: (index: number) => unknown): void {
    const { sequence } = this;
    const spare = new Map<unknown, TreeNode<unknown>[]>();
    const edits: { index: number; gone: TreeNode<unknown>[]; items: unknown[] }[] = [];
    let growth = 0;
    for (const { index, removed, added } of ranges) {
      const old = sequence.tree.slice(index - growth, index - growth + removed);
      const now = Array.from({ length: added }, (_, offset) => itemAt(index + offset));
      growth += added - removed;
      let [start, oldEnd, end] = [0, removed, added];
      while (start < oldEnd && start < end && Object.is(old[start].item, now[start])) start++;
      for (
        ;
        start < oldEnd && start < end && Object.is(old[oldEnd - 1].item, now[end - 1]);
        end--
      ) {
        oldEnd--;
      }
      edits.push({
        index: index + start,
        gone: old.slice(start, oldEnd),
        items: now.slice(start, end),
      });
    }
    const nodeFor = (item: unknown): TreeNode<unknown> => {
      const node = spare.get(item)?.pop();
      return node !== undefined && Object.is(node.item, item) ? node : new TreeNode(item);
    };
    for (const node of edits.flatMap(({ gone }) => gone).reverse()) {
      if (!spare.get(node.item)?.push(node)) spare.set(node.item, [node]);
    }
    // A node may move from one range to another, so all leave before any arrives.
    for (const { gone } of edits) {
      if (gone.length !== 0) sequence.splice(indexOf(gone[0]), gone.length, NONE);
    }
    for (const { index, items } of edits) {
      if (items.length !== 0) sequence.splice(index, 0, items.map(nodeFor));
    }
  }
}

/**
 * A live view of an array in a model, with the views and deltas of a list. An item that moves within
 * one turn keeps its results and what it owns. Pass a function if the array itself may be replaced.
 *
 * @example
 * const open = listView(() => board.cards).filter((card) => !card.done);
 */
export function listView<T>(array: readonly T[] | (() => readonly T[])): ListView<T> {
  if (typeof array !== 'function' && nodeOfArray(array) === undefined) {
    reject(
      'listView',
      'an array that was read from a model, or a function that returns one',
      array,
    );
  }
  const source = typeof array === 'function' ? inner(array) : null;
  const follower = new ArrayFollower();
  const revision = inner(() => {
    const present = source === null ? array : source.value;
    if (!Array.isArray(present)) reject('listView', 'its function to return an array', present);
    follower.catchUp(present);
    return follower.sequence.latest;
  });
  return viewOf('list', { sequence: follower.sequence as Sequence<T>, revision });
}

import { ctx } from '../engine/core/context';
import type { ChangeLog } from './change-log';
import type { ListDelta } from './list-delta';
import { Tree, type TreeNode } from './tree';

/** Where a sequence changed. A view keeps the last edit that it has seen, and follows `next`. */
export interface Edit {
  readonly index: number;
  readonly removed: number;
  readonly added: number;
  next: Edit | null;
}

const MIN_LAG = 1024;

export function itemsOf<T>(nodes: readonly TreeNode<T>[]): T[] {
  return nodes.map((node) => node.item);
}

/**
 * The items of a list or a view, and the chain of their edits. Nothing here points to a view.
 *
 * The chain is cut now and then, so that a view that is never read holds O(size) edits at most.
 * A view that meets a cut is so far behind that starting afresh costs no more than catching up.
 */
export class Sequence<T, N extends TreeNode<T> = TreeNode<T>> {
  readonly tree = new Tree<N>();
  latest: Edit = { index: 0, removed: 0, added: 0, next: null };
  log: ChangeLog<ListDelta<T>> | null = null;
  /** Where the next cut will be, and how much has been edited since. */
  private mark = this.latest;
  private lag = 0;

  item(index: number): T | undefined {
    const inRange = Number.isInteger(index) && index >= 0 && index < this.tree.size;
    return inRange ? this.tree.at(index).item : undefined;
  }

  items(start = 0, end = this.tree.size): T[] {
    const items: T[] = [];
    for (let i = start; i < end; i++) items.push(this.tree.at(i).item);
    return items;
  }

  splice(index: number, count: number, nodes: readonly N[]): readonly N[] {
    const removed = this.tree.splice(index, count, nodes);
    ctx.undo?.push(this.restorer());
    const edit = { index, removed: count, added: nodes.length, next: null };
    this.latest = this.latest.next = edit;
    this.lag += 1 + nodes.length;
    if (this.lag > MIN_LAG + 2 * this.tree.size) {
      this.mark.next = null;
      this.mark = edit;
      this.lag = 0;
    }
    if (this.log?.active) {
      // Every subscriber gets the same object.
      const [gone, added] = [removed, nodes].map((part) => Object.freeze(itemsOf<T>(part)));
      this.log.record(Object.freeze({ index, removed: gone, added }));
    }
    return removed;
  }

  /** The edits after `seen`, or `null` if the chain from it is cut or was taken back. */
  editsSince(seen: Edit | null): Edit[] | null {
    const edits: Edit[] = [];
    while (seen !== this.latest) {
      seen = seen?.next ?? null;
      if (seen === null) return null;
      edits.push(seen);
    }
    return edits;
  }

  private restorer(): () => void {
    const { latest, mark, lag } = this;
    const { next } = mark;
    return () => {
      mark.next = next;
      latest.next = null;
      Object.assign(this, { latest, mark, lag });
    };
  }
}

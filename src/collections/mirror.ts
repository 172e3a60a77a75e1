import { ctx } from '../engine/core/context';
import { runAs } from '../engine/core/owner';
import type { DerivedNode } from '../signals/derived';
import type { Signal } from '../signals/signal';
import { inner } from './atoms';
import { ItemOwner } from './item-owner';
import type { Edit, Sequence } from './sequence';
import { indexOf, NONE, outdate, Tree, TreeNode } from './tree';

/** What a view follows. Reading `revision` brings `sequence` up to date. */
export interface Origin<T> {
  readonly sequence: Sequence<T>;
  readonly revision: Signal<unknown>;
}

/** What a callback threw. */
export class Failure {
  constructor(readonly error: unknown) {}
}

/** Any other read can be abandoned at the end of the stack, and a view's half-made changes with it. */
function readToEnd<V>(signal: Signal<V>): V {
  return runAs(null, null, () => signal.value);
}

/** The bits of `fresh`. */
const WATCH = 1;
export const TOTAL = 2;

/** What a view knows of one item. Its `item` is the origin's node, and `null` until it is filled. */
export class Cell<R> extends TreeNode<TreeNode<unknown> | null> {
  result!: R | Failure;
  /** The callback as a derivation, kept only if it read a signal. */
  live: DerivedNode<R | Failure> | null = null;
  /** Changes whenever `live` does anywhere in this subtree, and its value when last searched. */
  watch: DerivedNode<object> | null = null;
  seen: object | null = null;
  /** Belongs to the view: the cell's node in its output, or the total of this subtree. */
  output: unknown = null;
  /** Belongs to the view too: how many cells of this subtree it shows. */
  shown = 0;
}

/** What one catch-up did. A cell whose result changed has both left and entered. */
export interface Turnover<R> {
  readonly left: Cell<R>[];
  readonly entered: Cell<R>[];
}

/** Sets a field in a way that a failed transaction takes back. */
export function write<O extends object, K extends keyof O>(target: O, key: K, value: O[K]): void {
  const previous = target[key];
  ctx.undo?.push(() => (target[key] = previous));
  target[key] = value;
}

/** The results of a callback for each item of a list, kept up to date by the fewest calls. */
export class Mirror<T, R> {
  readonly tree = new Tree<Cell<R>>();
  readonly owner = new ItemOwner();
  seen: Edit | null = null;
  private readonly failed = new Set<Cell<R>>();
  private anyLive = false;

  constructor(
    private readonly origin: Origin<T>,
    private readonly callback: (item: T) => R,
  ) {}

  /** Call it from the view's derivation, which thereby tracks the origin and all callbacks. */
  catchUp(): Turnover<R> {
    void this.origin.revision.value;
    const turnover: Turnover<R> = { left: [], entered: [] };
    if (this.seen !== this.origin.sequence.latest) this.follow(turnover);
    const watch = this.anyLive ? watchOf(this.tree.root) : null;
    if (watch !== null) {
      readToEnd(watch);
      void watch.value;
      this.search(this.tree.root, turnover);
    }
    return turnover;
  }

  /** Throws what the callback threw for the first item that it failed on, if any. */
  rethrow(): void {
    if (this.failed.size === 0) return;
    const first = [...this.failed].reduce((a, b) => (indexOf(a) < indexOf(b) ? a : b));
    throw (first.result as Failure).error;
  }

  private follow({ left, entered }: Turnover<R>): void {
    const { tree } = this;
    const { sequence } = this.origin;
    const edits = sequence.editsSince(this.seen) ?? [
      { index: 0, removed: tree.size, added: sequence.tree.size },
    ];
    write(this, 'seen', sequence.latest);
    // Empty cells hold the places first, so the callback never meets an item that came and went.
    const made: Cell<R>[] = [];
    for (const { index, removed, added } of edits) {
      const start = made.length;
      for (let i = 0; i < added; i++) made.push(new Cell(null));
      for (const cell of tree.splice(index, removed, added === 0 ? NONE : made.slice(start))) {
        if (cell.item !== null) left.push(cell);
      }
    }
    for (const cell of made) {
      if (cell.parent === null && cell !== tree.root) continue;
      cell.item = sequence.tree.at(indexOf(cell));
      entered.push(cell);
    }
    const mayHaveMoved = left.length !== 0 && entered.length !== 0;
    const moved = mayHaveMoved ? new Map(left.map((cell) => [cell.item, cell])) : null;
    for (const cell of left) if (cell.result instanceof Failure) this.setFailed(cell, false);
    if (this.owner.ownsAny) {
      const staying = new Set(entered.map((cell) => cell.item));
      for (const { item } of left) if (!staying.has(item)) this.owner.release(item!);
    }
    for (const cell of entered) this.fill(cell, moved?.get(cell.item));
  }

  /** @param former The cell of the same node, if it has only moved. */
  private fill(cell: Cell<R>, former: Cell<R> | undefined): void {
    const run = former === undefined ? this.runFor(cell.item as TreeNode<T>) : former.live;
    cell.result = run === null ? former!.result : readToEnd(run);
    if (former?.output instanceof TreeNode) cell.output = former.output;
    if (run?.deps) {
      cell.live = run;
      this.anyLive = true;
    }
    if (cell.result instanceof Failure) this.setFailed(cell, true);
  }

  private runFor(node: TreeNode<T>): DerivedNode<R | Failure> {
    return inner(() => {
      try {
        return this.owner.call(node, this.callback, node.item);
      } catch (error) {
        return new Failure(error);
      }
    });
  }

  /** Finds the cells whose callbacks now answer differently, along the watches that changed. */
  private search(cell: Cell<R> | null, turnover: Turnover<R>): void {
    if (cell === null || cell.watch === null) return;
    const token = readToEnd(cell.watch);
    if (token === cell.seen) return;
    cell.seen = token;
    this.search(cell.left, turnover);
    const previous = cell.result;
    const result = cell.live === null ? previous : readToEnd(cell.live);
    if (!Object.is(result, previous)) {
      ctx.undo?.push(() => outdate(cell, WATCH | TOTAL));
      write(cell, 'result', result);
      outdate(cell, TOTAL);
      this.setFailed(cell, result instanceof Failure);
      turnover.left.push(cell);
      turnover.entered.push(cell);
    }
    this.search(cell.right, turnover);
  }

  private setFailed(cell: Cell<R>, failed: boolean): void {
    if (this.failed.has(cell) === failed) return;
    if (failed) this.failed.add(cell);
    else this.failed.delete(cell);
    ctx.undo?.push(() => this.setFailed(cell, !failed));
  }
}

/** Derivations in the shape of the tree let the engine find a changed callback in O(log n). */
function watchOf<R>(cell: Cell<R> | null): DerivedNode<object> | null {
  if (cell === null) return null;
  if (!(cell.fresh & WATCH)) {
    cell.watch = watchAll(watchOf(cell.left), cell.live, watchOf(cell.right));
    cell.fresh |= WATCH;
  }
  return cell.watch;
}

type Watched = Signal<unknown> | null;

function watchAll(left: Watched, own: Watched, right: Watched): DerivedNode<object> | null {
  if (left === null && own === null && right === null) return null;
  return inner(() => {
    void left?.value;
    void own?.value;
    void right?.value;
    return {};
  });
}

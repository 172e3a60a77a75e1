/** `map`, `filter` and `sortBy` differ only in which cells they show, as what, and in which order. */
import { inner } from './atoms';
import { Failure, Mirror, TOTAL, write, type Cell, type Origin } from './mirror';
import { Sequence } from './sequence';
import { indexOf, NONE, sizeOf, TreeNode } from './tree';

export interface Projection<T, R, U> {
  callback: (item: T) => R;
  /** Whether an item with this result is shown. All are by default. */
  keeps?: (result: R) => boolean;
  show: (item: T, result: R) => U;
  /** Orders results. Ties, and all items by default, are in the order of the origin. */
  compare?: (a: R, b: R) => number;
}

class Shown<U, R> extends TreeNode<U> {
  constructor(
    item: U,
    public cell: Cell<R>,
  ) {
    super(item);
  }
}

interface Arrival<U, R> {
  readonly node: Shown<U, R>;
  readonly result: R;
  /** Its index in the origin. */
  readonly rank: number;
}

/** Keeps one sequence of a mirror's cells in order. */
export class Projector<T, R, U> {
  readonly sequence = new Sequence<U, Shown<U, R>>();

  constructor(
    private readonly mirror: Mirror<T, R>,
    private readonly projection: Omit<Projection<T, R, U>, 'callback'>,
  ) {}

  /** The cell of the first item that it shows. There must be one. */
  get first(): Cell<R> {
    return this.sequence.tree.at(0).cell;
  }

  remove(cells: Cell<R>[]): void {
    const { root } = this.sequence.tree;
    const indices = cells
      .map((cell) => cell.output as Shown<U, R> | null)
      .filter((node) => node !== null && (node.parent !== null || node === root))
      .map((node) => indexOf(node!))
      .sort((a, b) => b - a);
    for (let start = 0, end = 1; start < indices.length; start = end++) {
      while (indices[end] === indices[end - 1] - 1) end++;
      this.sequence.splice(indices[end - 1], end - start, NONE);
    }
  }

  insert(cells: Cell<R>[]): void {
    const { compare } = this.projection;
    const arrivals: Arrival<U, R>[] = [];
    for (const cell of cells) {
      if (!this.shows(cell)) continue;
      const result = cell.result as R;
      arrivals.push({ node: this.nodeFor(cell, result), result, rank: indexOf(cell) });
    }
    if (arrivals.length > 1)
      arrivals.sort((a, b) => compare?.(a.result, b.result) || a.rank - b.rank);
    const places = arrivals.map((arrival, earlier) => this.placeOf(arrival, earlier));
    for (let start = 0, end = 1; start < places.length; start = end++) {
      while (places[end] === places[start]) end++;
      const nodes = arrivals.slice(start, end).map(({ node }) => node);
      this.sequence.splice(places[start] + start, 0, nodes);
    }
  }

  /** An item that has only moved keeps its node, so the views of this view keep their results. */
  private nodeFor(cell: Cell<R>, result: R): Shown<U, R> {
    const item = this.projection.show(cell.item!.item as T, result);
    let node = cell.output as Shown<U, R> | null;
    if (node !== null && Object.is(node.item, item)) write(node, 'cell', cell);
    else write(cell, 'output', (node = new Shown(item, cell)));
    return node;
  }

  private shows({ result }: Cell<R>): boolean {
    return !(result instanceof Failure) && this.projection.keeps?.(result) !== false;
  }

  private shownIn(cell: Cell<R> | null): number {
    if (cell === null) return 0;
    if (!(cell.fresh & TOTAL)) {
      cell.shown = this.shownIn(cell.left) + Number(this.shows(cell)) + this.shownIn(cell.right);
      cell.fresh |= TOTAL;
    }
    return cell.shown;
  }

  private shownBefore(cell: Cell<R>): number {
    let count = this.shownIn(cell.left);
    for (let above = cell.parent; above !== null; cell = above, above = above.parent) {
      if (above.right === cell) count += this.shownIn(above.left) + Number(this.shows(above));
    }
    return count;
  }

  /**
   * How many of the nodes shown so far belong before the arrival.
   *
   * @param earlier How many of the other arrivals do.
   */
  private placeOf({ node: { cell }, result, rank }: Arrival<U, R>, earlier: number): number {
    const { compare } = this.projection;
    const { size } = this.sequence.tree;
    // The origin's last item loses every tie, which spares an append the search for ranks.
    const isLast = rank === this.mirror.tree.size - 1;
    if (compare === undefined)
      return isLast || size === 0 ? size : this.shownBefore(cell) - earlier;
    let place = 0;
    for (let node = this.sequence.tree.root; node !== null;) {
      const order =
        compare(result, node.cell.result as R) || (isLast ? 1 : rank - indexOf(node.cell));
      if (order > 0) place += sizeOf(node.left) + 1;
      node = order > 0 ? node.right : node.left;
    }
    return place;
  }
}

export function project<T, R, U>(origin: Origin<T>, projection: Projection<T, R, U>): Origin<U> {
  const mirror = new Mirror(origin, projection.callback);
  const projector = new Projector(mirror, projection);
  const revision = (mirror.owner.view = inner(() => {
    const { left, entered } = mirror.catchUp();
    if (left.length !== 0) projector.remove(left);
    if (entered.length !== 0) projector.insert(entered);
    mirror.rethrow();
    return projector.sequence.latest;
  }));
  return { sequence: projector.sequence, revision };
}

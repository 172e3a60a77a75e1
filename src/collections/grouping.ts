/** `groupBy`: one mirror of the keys, and a sequence of its cells for each key. */
import { ctx } from '../engine/core/context';
import type { Signal } from '../signals/signal';
import { inner } from './atoms';
import type { ListView } from './list-view';
import { Failure, Mirror, type Cell, type Origin } from './mirror';
import { Projector } from './projection';
import { indexOf } from './tree';

class Group<K, T> extends Projector<T, K, T> {
  view!: ListView<T>;

  constructor(
    mirror: Mirror<T, K>,
    readonly key: K,
  ) {
    // All tie, so they are in the order of the origin.
    super(mirror, { show: (item) => item, compare: () => 0 });
  }
}

/** What a `GroupedView` needs. It only gives out items, so a view of Dogs is a view of Animals. */
export interface Groups<K, T> {
  readonly revision: Signal<unknown>;
  readonly filled: { readonly size: number };
  groupFor(key: K): { readonly view: ListView<T> };
  inOrder(): [K, ListView<T>][];
}

export class Grouping<K, T> implements Groups<K, T> {
  /** Reading it brings every group up to date. It changes with any of them. */
  readonly revision: Signal<unknown>;
  private readonly mirror: Mirror<T, K>;
  /** The groups that have items. */
  readonly filled = new Map<K, Group<K, T>>();
  /** All groups. An empty one lives for as long as somebody holds its view. */
  private readonly groups = new Map<K, WeakRef<Group<K, T>>>();
  private readonly registry = new FinalizationRegistry<K>((key) => {
    if (this.groups.get(key)?.deref() === undefined) this.groups.delete(key);
  });
  private readonly homes = new WeakMap<Cell<K>, Group<K, T> | undefined>();

  constructor(
    origin: Origin<T>,
    key: (item: T) => K,
    private readonly viewOf: (origin: Origin<T>) => ListView<T>,
  ) {
    this.mirror = new Mirror(origin, key);
    this.revision = this.mirror.owner.view = inner(() => this.catchUp());
  }

  groupFor(key: K): Group<K, T> {
    const known = this.filled.get(key) ?? this.groups.get(key)?.deref();
    if (known !== undefined) return known;
    const group = new Group(this.mirror, key);
    const revision = inner(() => (void this.revision.value, group.sequence.latest));
    group.view = this.viewOf({ sequence: group.sequence, revision });
    this.groups.set(key, new WeakRef(group));
    this.registry.register(group, key);
    return group;
  }

  /** The groups that have items, in the order of their first ones. It tracks them all. */
  inOrder(): [K, ListView<T>][] {
    void this.revision.value;
    return [...this.filled.values()]
      .map((group) => ({ group, rank: indexOf(group.first) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ group }) => [group.key, group.view]);
  }

  private catchUp(): object {
    const { left, entered } = this.mirror.catchUp();
    const leaving = sortInto(left, (cell) => this.rehome(cell, undefined));
    for (const [group, cells] of leaving) group.remove(cells);
    const arriving = sortInto(entered, (cell) => {
      if (cell.result instanceof Failure) return undefined;
      const group = this.groupFor(cell.result);
      this.rehome(cell, group);
      return group;
    });
    for (const [group, cells] of arriving) group.insert(cells);
    for (const group of [...leaving.keys(), ...arriving.keys()]) {
      this.setFilled(group, group.sequence.tree.size !== 0);
    }
    this.mirror.rethrow();
    return {};
  }

  /** Returns the group that the cell was in. */
  private rehome(cell: Cell<K>, group: Group<K, T> | undefined): Group<K, T> | undefined {
    const former = this.homes.get(cell);
    this.homes.set(cell, group);
    ctx.undo?.push(() => this.homes.set(cell, former));
    return former;
  }

  private setFilled(group: Group<K, T>, filled: boolean): void {
    if (this.filled.has(group.key) === filled) return;
    if (filled) this.filled.set(group.key, group);
    else this.filled.delete(group.key);
    ctx.undo?.push(() => this.setFilled(group, !filled));
  }
}

function sortInto<C, G>(cells: C[], groupOf: (cell: C) => G | undefined): Map<G, C[]> {
  const sorted = new Map<G, C[]>();
  for (const cell of cells) {
    const group = groupOf(cell);
    if (group !== undefined && !sorted.get(group)?.push(cell)) sorted.set(group, [cell]);
  }
  return sorted;
}

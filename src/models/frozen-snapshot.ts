import { Atom, inner, wholes } from '../collections/atoms';
import { isSameItems, seal } from '../collections/collection';
import { emptyLike, fill } from './copy';
import { Part } from './frozen-part';
import { expectModel } from './model';
import { accessOf, ENTRIES, isObject, PROPERTIES } from './plain';
import { eachItem, mapItems, sameHoles } from './sparse';
import { Containers } from './wrappers';
import type { Signal } from '../signals/signal';

/**
 * `T`, read-only all the way down.
 *
 * @example
 * const Row = ({ card }: { card: Frozen<Card> }) => <li>{card.title}</li>;
 */
export type Frozen<T> = T extends ((...args: never) => unknown) | Date | Signal<unknown>
  ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<Frozen<K>, Frozen<V>>
    : T extends ReadonlySet<infer V>
      ? ReadonlySet<Frozen<V>>
      : { readonly [K in keyof T]: Frozen<T[K]> };

let refreshes = 0;

/** What a refresh knows of one stale part. */
interface Visit {
  readonly part: Part;
  contents: readonly unknown[];
  readonly holders: Visit[];
  /** Its new copy, if it needs one. */
  copy: object | null;
}

/** Makes new copies of the parts that have changed, and of those that lead to one. */
class Refresh {
  private readonly number = ++refreshes;
  private readonly containers = new Containers();
  private readonly visits = new Map<Part, Visit>();
  private readonly changed = new Set<Visit>();

  run(root: Part): void {
    const { visits, changed, number } = this;
    this.visit(root);
    // Each loop also reaches what it adds, so depth is no limit, and a cycle is no special case.
    for (const visit of visits.values()) this.examine(visit);
    for (const visit of changed) {
      visit.copy = visit.part.isSimple ? [] : emptyLike(visit.part.container);
      for (const holder of visit.holders) changed.add(holder);
    }
    for (const { part, contents, copy } of visits.values()) {
      const made = copy === null ? part.built! : { copy, madeIn: number };
      part.settle({ copy: made.copy, madeIn: made.madeIn, contents, checkedIn: number });
    }
    for (const { part } of changed) this.build(part);
  }

  private visit(part: Part): Visit {
    let visit = this.visits.get(part);
    if (visit === undefined) {
      this.visits.set(part, (visit = { part, contents: [], holders: [], copy: null }));
    }
    return visit;
  }

  private examine(visit: Visit): void {
    const { part } = visit;
    const { built } = part;
    const contents = (visit.contents = part.edited ? this.list(part) : built!.contents);
    let isChanged =
      built === null ||
      (part.edited &&
        !(sameHoles(contents, built.contents) && isSameItems(contents, built.contents)));
    eachItem(contents, (child) => {
      if (!(child instanceof Part)) return;
      if (part.edited) child.heldBy(part);
      if (child.stale) this.visit(child).holders.push(visit);
      isChanged ||= child.built === null || child.built.madeIn > built!.checkedIn;
    });
    if (isChanged) this.changed.add(visit);
  }

  private list({ container, isSimple }: Part): unknown[] {
    const entry = (value: unknown): unknown => this.partOf(value, container) ?? value;
    if (isSimple) return mapItems(container as unknown[], entry);
    const access = accessOf(container)!;
    const contents: unknown[] = [];
    for (const key of access.keys(container)) {
      contents.push(entry(key), entry(access.get(container, key)));
    }
    return contents;
  }

  private build({ container, isSimple, built }: Part): void {
    const { copy, contents } = built!;
    const copyOf = (entry: unknown): unknown => (entry instanceof Part ? entry.built!.copy : entry);
    if (isSimple) {
      const items = copy as unknown[];
      eachItem(contents, (entry, index) => (items[index] = copyOf(entry)));
      items.length = contents.length;
    } else {
      fill(copy, container, (value) => copyOf(this.partOf(value, container) ?? value));
      const access = accessOf(container);
      if (access !== PROPERTIES) seal(copy, access === ENTRIES ? 'set' : 'add');
    }
    Object.freeze(copy);
  }

  private partOf(value: unknown, holder: object): Part | undefined {
    const container = isObject(value) ? this.containers.find(value, holder) : undefined;
    return container && Part.of(container);
  }
}

/**
 * A frozen, plain copy of a model or of a part of one. It is the same object until something inside
 * changes, and then shares all that did not. A derivation or an effect that calls it tracks that.
 *
 * A change costs one shallow copy of each object that leads to it. A child that points to its
 * parent leads to all that the parent does. A frozen part that you assign back to the model stays
 * frozen there, so assign a `snapshot` instead.
 *
 * @example
 * const view = derived(() => frozenSnapshot(board));
 * const Board = () => useValue(view).cards.map((card) => <MemoCard key={card.id} card={card} />);
 */
export function frozenSnapshot<T extends object>(model: T): Frozen<T> {
  const node = expectModel('frozenSnapshot', model);
  const part = Part.of(node.raw);
  if (part.signal === null) {
    const atom = (part.atom = new Atom(0, node));
    part.signal = inner(() => {
      void atom.value;
      if (part.stale) new Refresh().run(part);
      return part.built!.copy;
    });
    wholes.set(part.signal, node);
  }
  return part.signal.value as Frozen<T>;
}

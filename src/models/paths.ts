/**
 * Knows a path from one root to each node that it reaches.
 *
 * Invariant: the places' parents form a tree over exactly the nodes that the root reaches. So a
 * path costs its length, and a cycle that is cut off is let go like any other subtree.
 */
import type { Change, Follower, ModelNode } from './model-node';
import { slotsIn, slotsOf, stepOf, type Slot } from './children';

export interface PathListener {
  /** A change under the root is about to be made. */
  before(node: ModelNode, change: Change, undoing: boolean): void;
  /** That change has cut `node` off from the root. */
  left(node: ModelNode): void;
}

/** How one place holds another: under how many keys, and under which when last asked. */
interface Hold {
  count: number;
  /** An index is counted from where the array once began: see `Place.shifted`. */
  key: unknown;
  isKey: boolean;
}

/** Looking at this many items of an array costs about as much as renumbering one. */
const LOOKS_PER_CHILD = 32;

/** How far up `resettle` looks for a quick answer. */
const MAX_CLIMB = 64;

class Place implements Follower {
  readonly held = new Map<Place, Hold>();
  readonly holders = new Set<Place>();
  /** About how many keys it has. */
  width = 0;
  /** How far the items of an array have moved by changes at its front. */
  shifted = 0;
  /** The items that searches have looked at since it was last renumbered. */
  private looks = 0;

  constructor(
    private readonly paths: Paths,
    readonly node: ModelNode,
    public parent: Place | null,
  ) {
    node.follow(this);
  }

  before(change: Change, undoing: boolean): void {
    this.paths.listener.before(this.node, change, undoing);
  }

  after(change: Change): void {
    this.paths.update(this, change);
  }

  note(hold: Hold, { key, isKey }: Slot): void {
    hold.key = this.isIndex(key) ? key - this.shifted : key;
    hold.isKey = isKey;
  }

  stepTo(child: Place): PropertyKey {
    const hold = this.held.get(child)!;
    if (!this.confirm(hold, child.node)) this.renumber();
    const key = this.isIndex(hold.key) ? hold.key + this.shifted : hold.key;
    return stepOf(this.node, key, hold.isKey);
  }

  private isIndex(key: unknown): key is number {
    return typeof key === 'number' && Array.isArray(this.node.raw);
  }

  /** Whether `child` is where `hold` says, or near enough in an array to be found. */
  private confirm(hold: Hold, child: ModelNode): boolean {
    const { raw, access } = this.node;
    if (!this.isIndex(hold.key)) {
      if (!access.has(raw, hold.key)) return false;
      return (hold.isKey ? hold.key : this.node.stateOf(hold.key)) === child.raw;
    }
    const start = hold.key + this.shifted;
    // It tries the distances 0, -1, 1, -2, 2, …
    for (let by = 0; this.looks <= LOOKS_PER_CHILD * this.held.size; by = by < 0 ? -by : ~by) {
      const item = start + by < 0 ? undefined : raw[start + by];
      if (item === child.raw || item === child.proxy) {
        hold.key += by;
        return true;
      }
      this.looks++;
    }
    return false;
  }

  /** One pass mends the keys of all the children. */
  private renumber(): void {
    this.looks = 0;
    for (const slot of slotsOf(this.node).slots) {
      const hold = this.held.get(this.paths.places.get(slot.child)!);
      if (hold !== undefined) this.note(hold, slot);
    }
  }
}

export class Paths {
  readonly places = new Map<ModelNode, Place>();
  /** About how many keys all the nodes have. */
  width = 0;

  constructor(
    root: ModelNode,
    readonly listener: PathListener,
  ) {
    const place = new Place(this, root, null);
    this.places.set(root, place);
    this.hold(place, this.survey(place));
  }

  close(): void {
    for (const place of this.places.values()) place.node.unfollow(place);
    this.places.clear();
  }

  has(node: ModelNode): boolean {
    return this.places.has(node);
  }

  to(node: ModelNode): PropertyKey[] {
    const path: PropertyKey[] = [];
    for (let place = this.places.get(node)!; place.parent !== null; place = place.parent) {
      path.push(place.parent.stepTo(place));
    }
    return path.reverse();
  }

  /** `node`, and the nodes that its path leads through. */
  above(node: ModelNode): ModelNode[] {
    const nodes: ModelNode[] = [];
    for (let at = this.places.get(node) ?? null; at !== null; at = at.parent) nodes.push(at.node);
    return nodes;
  }

  /** Whether all that these nodes reach has at most `limit` keys. It costs no more than that. */
  reachWithin(nodes: readonly ModelNode[], limit: number): boolean {
    const reached = new Set(nodes.map((node) => this.places.get(node)));
    for (const place of reached) {
      if (place === undefined) continue;
      if ((limit -= 1 + place.width) < 0) return false;
      for (const child of place.held.keys()) reached.add(child);
    }
    return true;
  }

  update(place: Place, change: Change): void {
    const { op, key, oldValue, value } = change;
    const growth =
      op === 'splice'
        ? (value as unknown[]).length - (oldValue as unknown[]).length
        : Number(op === 'add') - Number(op === 'delete');
    this.widen(place, Math.max(growth, -place.width));
    // The items before a splice stay. If they are the fewer, they are the ones to be searched for.
    if (op === 'splice' && 2 * (key as number) < (place.node.raw.length as number) - growth) {
      place.shifted += growth;
    }
    // What comes goes first, so that a node which only moves is never let go.
    this.hold(place, slotsIn(place.node, change, 'value'));
    const orphans = new Set<Place>();
    for (const slot of slotsIn(place.node, change, 'oldValue')) {
      const child = this.places.get(slot.child)!;
      const hold = place.held.get(child);
      if (hold === undefined || --hold.count !== 0) continue;
      place.held.delete(child);
      child.holders.delete(place);
      if (child.parent === place) orphans.add(child);
    }
    if (orphans.size !== 0) this.resettle(orphans);
  }

  private widen(place: Place, growth: number): void {
    place.width += growth;
    this.width += growth;
  }

  private survey(place: Place): Slot[] {
    const { slots, width } = slotsOf(place.node);
    this.widen(place, width);
    return slots;
  }

  /** Records that `first` holds these nodes, and gives a place to all that is new below them. */
  private hold(first: Place, firstSlots: Slot[]): void {
    const work: [Place, Slot[]][] = [[first, firstSlots]];
    for (const [holder, slots] of work) {
      for (const slot of slots) {
        let place = this.places.get(slot.child);
        if (place === undefined) {
          this.places.set(slot.child, (place = new Place(this, slot.child, holder)));
          work.push([place, this.survey(place)]);
        }
        let hold = holder.held.get(place);
        if (hold === undefined) {
          holder.held.set(place, (hold = { count: 0, key: null, isKey: false }));
          place.holders.add(holder);
        }
        hold.count++;
        holder.note(hold, slot);
      }
    }
  }

  /** Finds new parents in the subtrees that have lost theirs, and lets go of what has none. */
  private resettle(lost: Set<Place>): void {
    const found: Place[] = [];
    const adopt = (parent: Place, child: Place): void => {
      if (!lost.delete(child)) return;
      child.parent = parent;
      found.push(child);
    };
    // A subtree whose top has another holder close to the root is kept without a look inside.
    for (const place of lost) {
      const holder = find(place.holders, (holder) => isRooted(holder, lost));
      if (holder !== undefined) {
        lost.delete(place);
        place.parent = holder;
      } else {
        for (const child of place.held.keys()) if (child.parent === place) lost.add(child);
      }
    }
    for (const place of lost) {
      const holder = find(place.holders, (holder) => !lost.has(holder));
      if (holder !== undefined) adopt(holder, place);
    }
    for (const place of found) for (const child of place.held.keys()) adopt(place, child);
    for (const place of lost) {
      for (const child of place.held.keys()) child.holders.delete(place);
      this.width -= place.width;
      this.places.delete(place.node);
      place.node.unfollow(place);
      this.listener.left(place.node);
    }
  }
}

function find(places: Set<Place>, test: (place: Place) => boolean): Place | undefined {
  for (const place of places) if (test(place)) return place;
  return undefined;
}

/** Whether a short climb shows that the path of `place` leads through nothing that is lost. */
function isRooted(place: Place, lost: Set<Place>): boolean {
  for (let climbed = 0; climbed < MAX_CLIMB && !lost.has(place); climbed++) {
    if (place.parent === null) return true;
    place = place.parent;
  }
  return false;
}

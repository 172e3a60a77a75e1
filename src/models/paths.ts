/**
 * Knows a path from one root to each node that it reaches.
 *
 * Invariant: the places' parents form a tree over exactly the nodes that the root reaches. So a
 * path costs its length, and a cycle that is cut off is let go like any other subtree.
 */
import type { Change, Follower, ModelNode } from './model-node';
import { toIndex } from './plain';
import { nodeOf } from './proxies';

export type Path = readonly PropertyKey[];

type Slot = readonly [key: PropertyKey, child: ModelNode];

/** A key as a path has it: the indexes of an array are numbers. */
export function stepOf({ raw }: ModelNode, key: PropertyKey): PropertyKey {
  return Array.isArray(raw) && toIndex(key) >= 0 ? Number(key) : key;
}

/** The nodes that `node` holds, with their keys. */
export function slotsOf(node: ModelNode): Slot[] {
  const slots: Slot[] = [];
  for (const key of Reflect.ownKeys(node.raw)) {
    const child = nodeOf(node.stateOf(key));
    if (child !== undefined) slots.push([stepOf(node, key), child]);
  }
  return slots;
}

/** The nodes in one side of a change. */
export function slotsIn({ op, key }: Change, side: unknown): Slot[] {
  const slots: Slot[] = [];
  (op === 'splice' ? (side as unknown[]) : [side]).forEach((item, offset) => {
    const child = nodeOf(item);
    if (child !== undefined) slots.push([op === 'splice' ? (key as number) + offset : key, child]);
  });
  return slots;
}

class Place implements Follower {
  /** The places that this one holds, and under how many keys each. */
  readonly held = new Map<Place, number>();
  readonly holders = new Set<Place>();

  /** @param key Where the parent held it when last asked. */
  constructor(
    private readonly paths: Paths,
    readonly node: ModelNode,
    public parent: Place | null,
    public key: PropertyKey,
  ) {
    node.followers = [...(node.followers ?? []), this];
  }

  before(change: Change): void {
    this.paths.report(this.node, change);
  }

  after(change: Change): void {
    this.paths.update(this, change);
  }

  leave(): void {
    const others = this.node.followers!.filter((follower) => follower !== this);
    this.node.followers = others.length === 0 ? null : others;
  }
}

export class Paths {
  private readonly places = new Map<ModelNode, Place>();

  /** @param report Told of each change under `root`, just before it is made. */
  constructor(
    root: ModelNode,
    readonly report: (node: ModelNode, change: Change) => void,
  ) {
    const place = new Place(this, root, null, '');
    this.places.set(root, place);
    this.hold(place, slotsOf(root));
  }

  close(): void {
    for (const place of this.places.values()) place.leave();
  }

  has(node: ModelNode): boolean {
    return this.places.has(node);
  }

  to(node: ModelNode): PropertyKey[] {
    const path: PropertyKey[] = [];
    for (let place = this.places.get(node)!; place.parent !== null; place = place.parent) {
      const { parent } = place;
      if (parent.node.stateOf(place.key) !== place.node.raw) this.renumber(parent);
      path.push(place.key);
    }
    return path.reverse();
  }

  /** One pass mends the keys of all the children, as a splice has moved them all. */
  private renumber(parent: Place): void {
    for (const [key, child] of slotsOf(parent.node)) {
      const place = this.places.get(child);
      if (place?.parent === parent) place.key = key;
    }
  }

  update(place: Place, change: Change): void {
    // What comes goes first, so that a node which only moves is never let go.
    const key = stepOf(place.node, change.key);
    this.hold(place, slotsIn({ ...change, key }, change.value));
    const orphans = new Set<Place>();
    for (const [, node] of slotsIn(change, change.oldValue)) {
      const child = this.places.get(node);
      if (child === undefined) continue;
      const count = place.held.get(child) ?? 0;
      if (count > 1) {
        place.held.set(child, count - 1);
        continue;
      }
      place.held.delete(child);
      child.holders.delete(place);
      if (child.parent === place) orphans.add(child);
    }
    if (orphans.size !== 0) this.resettle(orphans);
  }

  /** Records that `first` holds these nodes, and gives a place to all that is new below them. */
  private hold(first: Place, firstSlots: Slot[]): void {
    const work: [Place, Slot[]][] = [[first, firstSlots]];
    for (const [holder, slots] of work) {
      for (const [key, node] of slots) {
        let place = this.places.get(node);
        if (place === undefined) {
          this.places.set(node, (place = new Place(this, node, holder, key)));
          work.push([place, slotsOf(node)]);
        }
        place.holders.add(holder);
        holder.held.set(place, (holder.held.get(place) ?? 0) + 1);
      }
    }
  }

  /** Finds new parents in the subtrees that have lost theirs, and lets go of what has none. */
  private resettle(lost: Set<Place>): void {
    for (const place of lost) {
      for (const child of place.held.keys()) if (child.parent === place) lost.add(child);
    }
    const found: Place[] = [];
    const adopt = (parent: Place, child: Place): void => {
      if (!lost.delete(child)) return;
      child.parent = parent;
      found.push(child);
    };
    for (const place of lost) {
      for (const holder of place.holders) {
        if (lost.has(holder)) continue;
        adopt(holder, place);
        break;
      }
    }
    for (const place of found) for (const child of place.held.keys()) adopt(place, child);
    for (const place of lost) {
      for (const child of place.held.keys()) child.holders.delete(place);
      this.places.delete(place.node);
      place.leave();
    }
  }
}

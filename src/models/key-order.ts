/**
 * The positions of a container's keys. JavaScript tells a key's position only by listing all of
 * them, and adds a key only at the end. Here both take O(log n), and the container itself is put in
 * order afterwards, in one pass however many keys came back.
 */
import { indexOf, NONE, Tree, TreeNode } from '../collections/tree';
import { ctx } from '../engine/core/context';
import { PROPERTIES, toIndex, type Access } from './plain';

const unsettled = new Set<KeyOrder>();

/** Whether `key` is listed by when it was added. An object lists its indexes by their numbers. */
export function hasPosition(access: Access, key: unknown): boolean {
  return access !== PROPERTIES || toIndex(key) < 0;
}

/** Makes these keys the container's last, in this order. */
export function moveToEnd(container: object, access: Access, keys: Iterable<unknown>): void {
  for (const key of keys) {
    if (!access.has(container, key)) continue;
    if (access === PROPERTIES) {
      const name = key as PropertyKey;
      const moved = Object.getOwnPropertyDescriptor(container, name)!;
      if (Reflect.deleteProperty(container, name)) Object.defineProperty(container, name, moved);
    } else {
      const value = access.get(container, key);
      access.remove(container, key);
      access.put(container, key, value);
    }
  }
}

/** Call it after edits that may have inserted keys, and before any user code runs. */
export function settleOrders(): void {
  for (const order of unsettled) order.settle();
}

export class KeyOrder {
  /** How often the container's keys have been moved, which misleads its running iterators. */
  shuffles = 0;
  private readonly tree = new Tree<TreeNode<unknown>>();
  private readonly nodes = new Map<unknown, TreeNode<unknown>>();
  /** The keys before this position are in their order in the container too. */
  private settled = Infinity;

  constructor(
    private readonly container: object,
    private readonly access: Access,
  ) {
    for (const key of access.keys(container)) {
      if (hasPosition(access, key)) this.nodes.set(key, new TreeNode(key));
    }
    this.splice(0, 0, [...this.nodes.values()]);
  }

  get size(): number {
    return this.tree.size;
  }

  /** An absent key would come last. */
  positionOf(key: unknown): number {
    const node = this.nodes.get(key);
    return node === undefined ? this.size : indexOf(node);
  }

  keyAt(position: number): unknown {
    return this.tree.at(position).item;
  }

  /** The container has just got `key`. */
  insert(key: unknown, position = Infinity): void {
    if (!hasPosition(this.access, key)) return;
    this.remove(key);
    const node = new TreeNode(key);
    this.nodes.set(key, node);
    if (position < this.size) {
      this.settled = Math.min(this.settled, position);
      unsettled.add(this);
    }
    this.splice(Math.min(position, this.size), 0, [node]);
  }

  remove(key: unknown): void {
    const node = this.nodes.get(key);
    if (node === undefined) return;
    const position = indexOf(node);
    if (position < this.settled) this.settled--;
    this.nodes.delete(key);
    this.splice(position, 1, NONE);
  }

  settle(): void {
    if (!unsettled.delete(this)) return;
    const keys = this.tree.slice(this.settled, this.size).map(({ item }) => item);
    moveToEnd(this.container, this.access, keys);
    this.settled = Infinity;
    this.shuffles++;
  }

  /** A failed transaction makes the opposite edits, so the tree must not take back its own. */
  private splice(position: number, count: number, nodes: readonly TreeNode<unknown>[]): void {
    const { undo } = ctx;
    ctx.undo = null;
    this.tree.splice(position, count, nodes);
    ctx.undo = undo;
  }
}

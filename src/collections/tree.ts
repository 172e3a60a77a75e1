/** A sequence as a treap: reading, inserting and removing at an index take O(log n), expected. */
import { ctx } from '../engine/core/context';

export class TreeNode<T> {
  left: this | null = null;
  right: this | null = null;
  parent: this | null = null;
  size = 1;
  priority = 0;
  /** A bit for each summary of the subtree that is up to date. The tree only ever clears them. */
  fresh = 0;

  constructor(public item: T) {}
}

type Node = TreeNode<unknown>;

export const NONE: readonly never[] = Object.freeze([]);

export function sizeOf(node: Node | null): number {
  return node === null ? 0 : node.size;
}

/** The index of a node that is in a tree. */
export function indexOf(node: Node): number {
  let index = sizeOf(node.left);
  for (let above = node.parent; above !== null; node = above, above = above.parent) {
    if (above.right === node) index += above.size - node.size;
  }
  return index;
}

/** Marks the summaries named by `bits` as out of date, in all subtrees that hold `node`. */
export function outdate(node: Node | null, bits: number): void {
  for (; node !== null; node = node.parent) node.fresh &= ~bits;
}

function following(node: Node): Node | null {
  let next = node.right;
  if (next === null) {
    while (node.parent?.right === node) node = node.parent;
    return node.parent;
  }
  while (next.left !== null) next = next.left;
  return next;
}

function join(left: Node | null, node: Node, right: Node | null): Node {
  node.left = left;
  node.right = right;
  node.size = sizeOf(left) + 1 + sizeOf(right);
  node.fresh = 0;
  if (left !== null) left.parent = node;
  if (right !== null) right.parent = node;
  return node;
}

function concat(a: Node | null, b: Node | null): Node | null {
  if (a === null || b === null) return a ?? b;
  return a.priority > b.priority
    ? join(a.left, a, concat(a.right, b))
    : join(concat(a, b.left), b, b.right);
}

/** Parts the first `count` nodes from the rest. */
function split(node: Node | null, count: number): [Node | null, Node | null] {
  if (node === null || count === node.size) return [node, null];
  if (count === 0) return [null, node];
  const before = sizeOf(node.left);
  const parts = count <= before ? split(node.left, count) : split(node.right, count - before - 1);
  if (count <= before) parts[1] = join(parts[1], node, node.right);
  else parts[0] = join(node.left, node, parts[0]);
  return parts;
}

export class Tree<N extends Node> {
  root: N | null = null;
  /** Each tree has its own, so that its shape depends on its own history only. */
  private seed = 0x2545f491;
  /** The node read last, from which a loop over the indices takes one step. */
  private finger: N | null = null;
  private fingerAt = 0;

  get size(): number {
    return sizeOf(this.root);
  }

  /** `index` must be in range. */
  at(index: number): N {
    let node: Node | null = this.finger;
    if (node !== null && index === this.fingerAt + 1) {
      node = following(node);
    } else if (node === null || index !== this.fingerAt) {
      node = this.root!;
      for (let rest = index, before; rest !== (before = sizeOf(node.left));) {
        node = (rest < before ? node.left : node.right) as Node;
        if (rest > before) rest -= before + 1;
      }
    }
    this.fingerAt = index;
    return (this.finger = node as N);
  }

  slice(start: number, end: number): N[] {
    const nodes: N[] = [];
    for (let i = start; i < end; i++) nodes.push(this.at(i));
    return nodes;
  }

  /** Returns the nodes that it removed. `nodes` may be among them. A failed transaction undoes it. */
  splice(index: number, count: number, nodes: readonly N[]): readonly N[] {
    const removed = count === 0 ? NONE : this.slice(index, index + count);
    const parts = split(this.root, index);
    const after = parts[1] === null ? null : split(parts[1], count)[1];
    // A removed node that someone still holds must not keep its neighbours alive.
    for (const node of removed) node.left = node.right = node.parent = null;
    let middle: Node | null = null;
    for (const node of nodes) {
      node.priority ||= this.draw();
      middle = concat(middle, join(null, node, null));
    }
    this.root = concat(concat(parts[0], middle), after) as N | null;
    if (this.root !== null) this.root.parent = null;
    this.finger = null;
    ctx.undo?.push(() => this.splice(index, nodes.length, removed));
    return removed;
  }

  /** Xorshift, cut to a small integer. */
  private draw(): number {
    let x = this.seed;
    x ^= x << 13;
    x ^= x >>> 17;
    this.seed = x ^= x << 5;
    return (x >>> 2) | 1;
  }
}

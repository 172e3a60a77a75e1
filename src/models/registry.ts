/**
 * Finds the node of an object or of its proxy. A WeakMap would do, but its entries, which lead back
 * to their keys, cost the collector more than all the rest of a model. A private field is as hidden.
 */
import type { ModelNode } from './model-node';

/** The key under which a proxy gives its node. */
export const NODE = Symbol();

class Host {
  /** Makes `object` the `this` of the subclass, whose field then lands on it. */
  constructor(object: object) {
    return object;
  }
}

class Tag extends Host {
  readonly #node: ModelNode;

  constructor(node: ModelNode) {
    super(node.raw);
    this.#node = node;
  }

  static find(object: object): ModelNode | undefined {
    if (#node in object) return object.#node;
    const node = (object as { [NODE]?: ModelNode })[NODE];
    // An object that inherits from a proxy gets the same answer.
    return node?.proxy === object ? node : undefined;
  }
}

export function register(node: ModelNode): void {
  new Tag(node);
}

/** The node of an object that a model has reached, or of its proxy. */
export function findNode(value: unknown): ModelNode | undefined {
  return typeof value === 'object' && value !== null ? Tag.find(value) : undefined;
}

/** Copies containers, with their cycles, shared references, holes and getters. It runs no getter. */
import type { ModelNode } from './model-node';
import { accessOf, addKey, ENTRIES, isObject, isOrdinary, PROPERTIES, type Data } from './plain';

export function emptyLike(container: object): object {
  if (Array.isArray(container)) return [];
  const access = accessOf(container);
  if (access === PROPERTIES) return Object.create(Reflect.getPrototypeOf(container)) as object;
  return access === ENTRIES ? new Map() : new Set();
}

/**
 * Gives `copy` the contents of `container`, each value and each key of a Map through `transform`.
 *
 * @param thaws Whether read-only properties become writable.
 */
export function fill(
  copy: object,
  container: object,
  transform: (value: unknown) => unknown,
  thaws = false,
): object {
  const access = accessOf(container)!;
  for (const key of access.keys(container)) {
    if (access !== PROPERTIES) {
      const value = access === ENTRIES ? transform(access.get(container, key)) : undefined;
      access.put(copy, transform(key), value);
      continue;
    }
    const descriptor = Object.getOwnPropertyDescriptor(container, key as PropertyKey)!;
    const isData = 'value' in descriptor;
    if (isData) descriptor.value = transform(descriptor.value);
    if (isOrdinary(descriptor) || (thaws && isData)) {
      addKey(copy as Data, key as PropertyKey, descriptor.value);
    } else {
      Object.defineProperty(copy, key as PropertyKey, descriptor);
    }
  }
  return copy;
}

export function shallowCopy(container: object): object {
  return fill(emptyLike(container), container, (value) => value);
}

/** The container of a node, with its keys in their order even in the middle of an undo. */
export function contentsOf(node: ModelNode): object {
  node.order?.settle();
  return node.raw;
}

/** What it copies, it copies once, however often it is called. */
export abstract class Copier {
  /** Whether all that it has copied is objects and arrays, each met once. */
  metOnlyTrees = true;
  protected thaws = false;
  private readonly copies = new Map<object, unknown>();

  /** The container that `value` stands for, or `undefined` if it is to be kept as it is. */
  protected abstract find(value: object, holder: object | null): object | undefined;

  /** What has the contents for the copy of `container`. */
  protected read(container: object): object {
    return container;
  }

  /** Uses `copy` wherever `container` is met. */
  substitute(container: object, copy: unknown): void {
    this.copies.set(container, copy);
  }

  copy(root: unknown): unknown {
    const work: object[] = [];
    let holder: object | null = null;
    const shell = (value: unknown): unknown => {
      const container = isObject(value) ? this.find(value, holder) : undefined;
      if (container === undefined) return value;
      const met = this.copies.has(container);
      if (met || accessOf(container) !== PROPERTIES) this.metOnlyTrees = false;
      if (!met) {
        this.copies.set(container, emptyLike(container));
        work.push(container);
      }
      return this.copies.get(container);
    };
    const result = shell(root);
    // The loop also reaches the shells that it adds, so depth is no limit.
    for (holder of work) {
      const copy = fill(this.copies.get(holder) as object, this.read(holder), shell, this.thaws);
      if (!this.thaws && !Object.isExtensible(holder)) Object.preventExtensions(copy);
    }
    return result;
  }
}

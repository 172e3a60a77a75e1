import { expectModel } from './model';
import type { ModelNode } from './model-node';
import { addKey, isOrdinary, type Data } from './plain';
import { nodeOf } from './proxies';

/** Copies the plain objects and arrays in `value`, each once. It runs no getter. */
export function copyOf(value: unknown, visit?: (node: ModelNode) => void): unknown {
  const root = nodeOf(value);
  if (root === undefined) return value;
  const copies = new Map<ModelNode, Data>();
  const shell = (item: unknown): unknown => {
    const node = nodeOf(item);
    if (node === undefined) return item;
    let copy = copies.get(node);
    if (copy === undefined) {
      const { raw } = node;
      copy = (Array.isArray(raw) ? [] : Object.create(Object.getPrototypeOf(raw))) as Data;
      copies.set(node, copy);
    }
    return copy;
  };
  const result = shell(value);
  // The loop also reaches the shells that it adds, so depth is no limit.
  for (const [node, copy] of copies) {
    visit?.(node);
    for (const key of Reflect.ownKeys(node.raw)) {
      const descriptor = Object.getOwnPropertyDescriptor(node.raw, key)!;
      if ('value' in descriptor) descriptor.value = shell(descriptor.value);
      if (isOrdinary(descriptor)) addKey(copy, key, descriptor.value);
      else Object.defineProperty(copy, key, descriptor);
    }
  }
  return result;
}

/**
 * Makes a deep, plain copy of a model or of a part of one, with its cycles and shared references.
 * A derivation or an effect that calls it runs again on any change inside.
 *
 * @example
 * effect(() => localStorage.setItem('settings', JSON.stringify(snapshot(settings))));
 */
export function snapshot<T extends object>(model: T): T {
  expectModel('snapshot', model);
  return copyOf(model, (node) => node.trackContents()) as T;
}

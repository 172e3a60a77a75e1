import { Collection } from '../collections/collection';
import { reject } from '../support/arguments';
import type { ModelNode } from './model-node';
import { isObject } from './plain';
import { nodeOf } from './proxies';
import { findNode } from './registry';

/**
 * Makes nested plain objects, arrays, Maps and Sets observable, key by key. It wraps `object` and does
 * not copy it, so write through the result from now on. Anything else in it is held by reference.
 *
 * @example
 * const house = model({ floors: [{ door: { open: false } }] });
 * effect(() => console.log(house.floors[0].door.open));
 * house.floors[0].door.open = true;
 */
export function model<T extends object>(object: T): T {
  const node = nodeOf(object);
  if (node !== undefined) return node.proxy as T;
  if (!isObject(object)) reject('model', 'a plain object or an array', object);
  throw new TypeError(
    'model() expects a plain object or an array, but got a class instance or a frozen or sealed ' +
      'object. Pass a plain copy, make its class trackable(), or watch a field with property().',
  );
}

/** The node of a model, or of an object or array that was read from one. */
export function expectModel(caller: string, value: object): ModelNode {
  if (value instanceof Collection) {
    throw new TypeError(
      `${caller}() expects a model, but got a collection. Its value is a snapshot, and its deltas are its changes.`,
    );
  }
  const node = findNode(value);
  return node !== undefined && node.proxy === value
    ? node
    : reject(caller, 'a result of model(), or a part of one', value);
}

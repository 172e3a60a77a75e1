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
 * - Deleted keys and sparse arrays behave as in plain JavaScript, and `__proto__` is a key like any
 *   other. In a method, `this` is the proxy. Getters are not cached: use `derived`.
 * - An effect that calls `push`, `splice` or another method that writes does not depend on the
 *   array. But `sort`, `reverse`, `fill` and `copyWithin` return it, so a derivation that calls one
 *   depends on all of its items, and so does an effect that goes on to read one.
 * - A `StateList`, `StateMap` or `StateSet` in a model tracks its own readers, but `patches` and
 *   `snapshot` do not look inside it.
 * - `Object.freeze`, `Object.setPrototypeOf`, and defining an accessor or a read-only property
 *   throw on a model.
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

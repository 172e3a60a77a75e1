/** One change to one container: making it, and finding the change that takes it back. */
import type { KeyOrder } from './key-order';
import { isOrdinary, PROPERTIES, toIndex, type Access } from './plain';
import { replaceRange } from './sparse';

/** For a splice, `key` is the index and the values are arrays of items. A Set's key is its member. */
export interface Change {
  readonly op: 'add' | 'replace' | 'delete' | 'splice';
  readonly key: unknown;
  readonly oldValue: unknown;
  readonly value: unknown;
  /** Where the key was, or goes, among the others. By default it is added last. */
  readonly position?: number | undefined;
  /** The property that is deleted or added, unless it is such as an assignment makes. */
  readonly descriptor?: PropertyDescriptor | undefined;
  /** The length of an array that an index past its end makes longer. */
  readonly length?: number;
}

/** Adds what `opposite` needs to know, but for the position. Call it before the change is made. */
export function reversible(container: object, access: Access, change: Change): Change {
  const { op, key } = change;
  if (op === 'delete' && access === PROPERTIES) {
    const descriptor = Object.getOwnPropertyDescriptor(container, key as PropertyKey);
    if (descriptor !== undefined && !isOrdinary(descriptor)) return { ...change, descriptor };
  } else if (op === 'add' && Array.isArray(container) && toIndex(key) >= container.length) {
    return { ...change, length: container.length };
  }
  return change;
}

export function opposite(container: object, change: Change): Change {
  const { op, key, oldValue, value, position, descriptor, length } = change;
  if (op === 'delete')
    return { op: 'add', key, oldValue: value, value: oldValue, position, descriptor };
  if (length !== undefined) {
    const removed: unknown[] = [];
    removed[toIndex(key) - length] = value;
    return { op: 'splice', key: length, oldValue: removed, value: [] };
  }
  if (key === 'length' && Array.isArray(container)) {
    const holes = new Array<unknown>((value as number) - (oldValue as number));
    return { op: 'splice', key: oldValue, oldValue: holes, value: [] };
  }
  return { op: op === 'add' ? 'delete' : op, key, oldValue: value, value: oldValue };
}

/** Makes the change, and tells nobody. A position takes effect when `order` is settled. */
export function edit(
  container: object,
  access: Access,
  order: KeyOrder | null,
  change: Change,
): void {
  const { op, key, value } = change;
  if (op === 'splice') {
    const count = (change.oldValue as unknown[]).length;
    replaceRange(container as unknown[], key as number, count, value as unknown[]);
  } else if (op === 'delete') {
    access.remove(container, key);
    order?.remove(key);
  } else {
    if (change.descriptor === undefined) access.put(container, key, value);
    else Object.defineProperty(container, key as PropertyKey, change.descriptor);
    if (op === 'add') order?.insert(key, change.position);
  }
}

/** What a model looks into, and the untracked edits that it makes there. */

export type Data = Record<PropertyKey, unknown>;

export const isObject = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null;

/** Whether it is an object literal or an array, of any realm, that can still be changed. */
export function isPlain(value: object): boolean {
  const proto = Object.getPrototypeOf(value) as object | null;
  const plain = Array.isArray(value)
    ? Array.isArray(proto)
    : proto === Object.prototype ||
      proto === null ||
      (Object.getPrototypeOf(proto) === null && Object.hasOwn(proto, 'isPrototypeOf'));
  return plain && Object.isExtensible(value);
}

/** Whether it describes a property such as an assignment makes. */
export function isOrdinary({ writable, enumerable, configurable }: PropertyDescriptor): boolean {
  return writable === true && enumerable === true && configurable === true;
}

/** Adds a property. An assignment to `__proto__` would set the prototype. */
export function addKey(object: Data, key: PropertyKey, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, ...ORDINARY });
}

const ORDINARY = { writable: true, enumerable: true, configurable: true };

/** The index that a property key stands for, or -1. */
export function toIndex(key: PropertyKey): number {
  const index = typeof key === 'symbol' ? -1 : Number(key) >>> 0;
  return String(index) === key && index !== 2 ** 32 - 1 ? index : -1;
}

/** `splice` for any number of items, which keeps their holes. */
export function replaceRange(
  array: unknown[],
  start: number,
  count: number,
  items: unknown[],
): void {
  if (items.length < 1000 && !items.includes(undefined)) {
    if (start === array.length) array.push(...items);
    else array.splice(start, count, ...items);
    return;
  }
  const rest = items.concat(array.slice(start + count));
  array.length = start;
  rest.forEach((item, offset) => (array[start + offset] = item));
  array.length = start + rest.length;
}

/** Returns a function that puts `key`, once it is deleted, back in its place among the keys. */
export function keyRestorer(object: Data, key: PropertyKey): () => void {
  const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
  // Indexes are listed in the order of their numbers, whenever they were added.
  const keys = toIndex(key) < 0 ? Reflect.ownKeys(object) : [];
  const later = keys.slice(keys.indexOf(key as string) + 1);
  return () => {
    Object.defineProperty(object, key, descriptor);
    for (const other of later) {
      const moved = Object.getOwnPropertyDescriptor(object, other)!;
      if (Reflect.deleteProperty(object, other)) Object.defineProperty(object, other, moved);
    }
  };
}

/** What a model looks into, and untracked access to it. */

export type Data = Record<PropertyKey, unknown>;

export const isObject = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null;

/** Marks the prototype of a class that has opted in. */
export const TRACKABLE = Symbol();

/** One way to read and write objects, arrays, Maps and Sets. It runs no getter and no setter. */
export interface Access {
  has(container: object, key: unknown): boolean;
  /** For an accessor, its getter. For a Set, the member. */
  get(container: object, key: unknown): unknown;
  put(container: object, key: unknown, value: unknown): void;
  remove(container: object, key: unknown): void;
  keys(container: object): Iterable<unknown>;
}

export const PROPERTIES: Access = {
  has: (object, key) => Object.hasOwn(object, key as PropertyKey),
  get(object, key) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key as PropertyKey);
    return descriptor?.get ?? (descriptor?.value as unknown);
  },
  put: (object, key, value) => addKey(object as Data, key as PropertyKey, value),
  remove: (object, key) => delete (object as Data)[key as PropertyKey],
  keys: (object) => Reflect.ownKeys(object),
};

// These go past the methods that a model gives its Maps and Sets.
export const ENTRIES: Access = {
  has: (map, key) => Map.prototype.has.call(map, key),
  get: (map, key) => Map.prototype.get.call(map, key) as unknown,
  put: (map, key, value) => Map.prototype.set.call(map, key, value),
  remove: (map, key) => Map.prototype.delete.call(map, key),
  keys: (map) => Map.prototype.keys.call(map),
};

export const MEMBERS: Access = {
  has: (set, key) => Set.prototype.has.call(set, key),
  get: (_, key) => key,
  put: (set, key) => Set.prototype.add.call(set, key),
  remove: (set, key) => Set.prototype.delete.call(set, key),
  keys: (set) => Set.prototype.keys.call(set),
};

/**
 * The access to a *container*: an object literal, an array, a Map or a Set, of any realm, or an
 * instance of a class that has opted in.
 */
export function accessOf(value: object): Access | undefined {
  const proto = Object.getPrototypeOf(value) as object | null;
  if (Array.isArray(value)) return Array.isArray(proto) ? PROPERTIES : undefined;
  if (proto === Object.prototype || proto === null || TRACKABLE in proto) return PROPERTIES;
  const above = Object.getPrototypeOf(proto) as object | null;
  if (above === null) return Object.hasOwn(proto, 'isPrototypeOf') ? PROPERTIES : undefined;
  if (!Object.hasOwn(proto, Symbol.toStringTag) || Object.getPrototypeOf(above) !== null) return;
  const tag = PROPERTIES.get(proto, Symbol.toStringTag);
  const access = tag === 'Map' ? ENTRIES : tag === 'Set' ? MEMBERS : undefined;
  try {
    access?.has(value, 0);
    return access;
  } catch {
    // It only looks like one, as another library's proxy does.
    return undefined;
  }
}

export function sizeOf(collection: object, access: Access): number {
  return Reflect.get(access === ENTRIES ? Map.prototype : Set.prototype, 'size', collection);
}

/** Whether it describes a property such as an assignment makes. */
export function isOrdinary({ writable, enumerable, configurable }: PropertyDescriptor): boolean {
  return writable === true && enumerable === true && configurable === true;
}

/** Writes an own property. An assignment might set the prototype, or call an inherited setter. */
export function addKey(object: Data, key: PropertyKey, value: unknown): void {
  if (key !== '__proto__' && !(TRACKABLE in object)) object[key] = value;
  else Object.defineProperty(object, key, { ...(!Object.hasOwn(object, key) && ORDINARY), value });
}

const ORDINARY = { writable: true, enumerable: true, configurable: true };

/** The index that a property key stands for, or -1. */
export function toIndex(key: unknown): number {
  const index = typeof key === 'symbol' ? -1 : Number(key) >>> 0;
  return String(index) === key && index !== 2 ** 32 - 1 ? index : -1;
}

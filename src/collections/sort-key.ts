import { reject } from '../support/arguments';

/** What `sortBy` can order by. Arrays are compared element by element. */
export type SortKey =
  number | string | bigint | boolean | Date | null | undefined | readonly SortKey[];

/** A key that cannot change, and that `compareKeys` puts in a total order. */
export type Key = number | string | bigint | undefined | readonly Key[];

export function toKey(key: SortKey): Key {
  if (typeof key === 'string' || typeof key === 'bigint') return key;
  if (key === null || key === undefined) return undefined;
  if (Array.isArray(key)) return Array.from(key, toKey);
  const number = typeof key === 'boolean' ? Number(key) : key.valueOf?.();
  if (typeof number !== 'number') {
    reject(
      'sortBy',
      'each key to be a number, a string, a boolean, a Date or an array of them',
      key,
    );
  }
  return Number.isNaN(number) ? undefined : number;
}

/** `<` does not order keys of different kinds, so the kinds have an order of their own. */
function kindOf(key: Key): number {
  return key === undefined ? 3 : typeof key === 'object' ? 2 : typeof key === 'string' ? 1 : 0;
}

export function compareKeys(a: Key, b: Key): number {
  if (typeof a !== 'object' || typeof b !== 'object') {
    return kindOf(a) - kindOf(b) || (a! < b! ? -1 : a! > b! ? 1 : 0);
  }
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareKeys(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** Array operations that cost the items and not the length, of which holes can be nearly all. */
import { toIndex } from './plain';

/** Up to this many indexes, the built-in methods are quick whatever the array holds. */
const SHORT = 1000;

/** Beyond this length an array is hardly dense, and the built-in `splice` would visit each hole. */
const VAST = 2 ** 24;

/** `forEach`, for the indexes from `start` up to `end`. */
export function eachItem(
  array: readonly unknown[],
  visit: (item: unknown, index: number) => void,
  start = 0,
  end = array.length,
): void {
  let index = start;
  for (let credit = SHORT; index < end && credit > 0; index++) {
    if (index in array) {
      visit(array[index], index);
      credit += 8;
    } else {
      credit--;
    }
  }
  if (index >= end) return;
  for (const key of Object.keys(array)) {
    const at = toIndex(key);
    if (at >= index && at < end) visit(array[at], at);
  }
}

/** `slice` and then `map`. */
export function mapItems(
  array: readonly unknown[],
  transform: (item: unknown) => unknown,
  start = 0,
  end = array.length,
): unknown[] {
  if (end - start <= SHORT) {
    return (end - start === array.length ? array : array.slice(start, end)).map(transform);
  }
  const items: unknown[] = [];
  eachItem(array, (item, index) => (items[index - start] = transform(item)), start, end);
  items.length = end - start;
  return items;
}

export function sameHoles(a: readonly unknown[], b: readonly unknown[]): boolean {
  let same = a.length === b.length;
  if (same) eachItem(a, (_, index) => (same &&= index in b));
  if (same) eachItem(b, (_, index) => (same &&= index in a));
  return same;
}

/** `splice` for any number of items, which keeps their holes. */
export function replaceRange(
  array: unknown[],
  start: number,
  count: number,
  items: readonly unknown[],
): void {
  if (items.length < SHORT && array.length < VAST && !items.includes(undefined)) {
    if (start === array.length) array.push(...items);
    else array.splice(start, count, ...items);
    return;
  }
  const rest = mapItems(array, (item) => item, start + count);
  const end = start + items.length;
  array.length = start;
  eachItem(items, (item, offset) => (array[start + offset] = item));
  eachItem(rest, (item, offset) => (array[end + offset] = item));
  array.length = end + rest.length;
}

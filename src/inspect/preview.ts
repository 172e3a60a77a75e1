/** Values as short texts. A trace keeps these, so it retains no value and misses no mutation. */
import { Observable, Subscription } from 'rxjs';
import { runAs } from '../engine/core/owner';
import { unwrap } from '../models/model-node';

const MAX_LENGTH = 100;
const MAX_ITEMS = 5;
const MAX_DEPTH = 2;

export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** Calls no getter, `toString` or `toJSON` of the value, tracks nothing, and never throws. */
export function preview(value: unknown): string {
  try {
    return shorten(
      runAs(null, null, () => show(value, [])),
      MAX_LENGTH,
    );
  } catch {
    return '[unreadable]';
  }
}

function show(value: unknown, path: object[]): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value, MAX_LENGTH - 2));
  if (typeof value === 'bigint') return BigInt.asIntN(512, value) === value ? `${value}n` : '…n';
  // Inside an object, the digits of one fraction would crowd out the other fields.
  if (typeof value === 'number' && path.length !== 0) {
    return Object.is(value, -0) ? '-0' : String(value).replace(/(?<=\.0*[1-9]\d\d)\d{2,}/, '…');
  }
  if (typeof value === 'function') return `ƒ ${textOf(value, 'name')}`.trim();
  if (typeof value !== 'object' || value === null) {
    return Object.is(value, -0) ? '-0' : String(value);
  }
  const object = unwrap(value) as object;
  return path.includes(object) ? '[circular]' : showObject(object, [...path, object]);
}

function showObject(object: object, path: object[]): string {
  const type = textOf(dataOf(Object.getPrototypeOf(object), 'constructor'), 'name');
  if (object instanceof Observable || object instanceof Subscription) return `[${type}]`;
  const own = (key: PropertyKey): string => {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    return descriptor?.get ? '[getter]' : show(descriptor?.value, path);
  };
  const list = <T>(items: Iterable<T>, showItem: (item: T) => string): string => {
    const shown: string[] = [];
    for (const item of items) {
      if (shown.length === MAX_ITEMS || path.length > MAX_DEPTH) return [...shown, '…'].join(', ');
      shown.push(showItem(item));
    }
    return shown.join(', ');
  };

  if (Array.isArray(object) || ArrayBuffer.isView(object)) {
    const { length = 0 } = object as unknown[];
    const items = list(Array.prototype.keys.call({ length }), own);
    return `${length > MAX_ITEMS ? `${type}(${length}) ` : ''}[${items}]`;
  }
  if (object instanceof Map) {
    const entries = Map.prototype.entries.call(object);
    return `Map {${list(entries, ([key, item]) => `${show(key, path)} => ${show(item, path)}`)}}`;
  }
  if (object instanceof Set) {
    return `Set {${list(Set.prototype.values.call(object), (item) => show(item, path))}}`;
  }
  if (object instanceof Date) return Date.prototype.toJSON.call(object) ?? 'Invalid Date';
  if (object instanceof Error) return `${type}: ${textOf(object, 'message')}`;
  const fields = list(Object.keys(object), (key) => `${shorten(key, MAX_LENGTH)}: ${own(key)}`);
  return `${type === 'Object' || type === '' ? '' : `${type} `}{${fields}}`;
}

function dataOf(object: unknown, key: string): unknown {
  return object ? Object.getOwnPropertyDescriptor(object, key)?.value : undefined;
}

function textOf(object: unknown, key: string): string {
  const text = dataOf(object, key);
  return typeof text === 'string' ? shorten(text, MAX_LENGTH) : '';
}

/** Values as JSON. What JSON would lose or change is written as `{ "$": type, "v": contents }`. */
import { accessOf, ENTRIES, isObject, PROPERTIES, TRACKABLE, type Data } from '../../models/plain';
import { check, isError, Unsendable } from './errors';

export const MAX_DEPTH = 500;

/** Stands for a missing item of an array. */
const HOLE = { $: 'hole' };

const tagged = ($: string, v?: unknown): object => ({ $, v });

/** Hands back what JSON keeps as it is, so plain data is never copied. */
class Tagger {
  /** @param room How many more values fit. A value that holds one object many times may be vast. */
  constructor(private room: number) {}

  tag(value: unknown, depth: number): unknown {
    if (--this.room < 0) {
      throw new Unsendable('more data than fits in a message', 'Send less, or raise maxMessage.');
    }
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value;
      case 'number':
        if (Object.is(value, -0)) return tagged('number', '-0');
        return Number.isFinite(value) ? value : tagged('number', String(value));
      case 'object':
        return value === null ? null : this.tagObject(value, depth + 1);
      case 'undefined':
        return tagged('undefined');
      case 'bigint':
        return tagged('bigint', String(value));
      default:
        throw new Unsendable(`a ${typeof value}`);
    }
  }

  private tagObject(value: object, depth: number): unknown {
    if (depth > MAX_DEPTH) {
      throw new Unsendable(
        `a cycle, or more than ${MAX_DEPTH} levels,`,
        'Flatten it. Only a model may have cycles.',
      );
    }
    if (Array.isArray(value)) return this.tagItems(value, depth);
    if (Object.getPrototypeOf(value) === Object.prototype)
      return this.tagFields(value as Data, depth);
    const access = accessOf(value);
    if (access === PROPERTIES && !(TRACKABLE in value)) return this.tagFields(value as Data, depth);
    if (access !== undefined && access !== PROPERTIES) {
      const items = this.tagItems([...(value as Iterable<unknown>)], depth);
      return tagged(access === ENTRIES ? 'Map' : 'Set', items);
    }
    if (isError(value)) return tagged('Error', [String(value.name), String(value.message)]);
    if (Object.prototype.toString.call(value) !== '[object Date]') throw instanceRefused(value);
    return tagged('Date', String(Number(value)));
  }

  private tagItems(items: unknown[], depth: number): unknown[] {
    let result = items;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      const made = this.tagChild(item, index, depth);
      if (made === item) continue;
      if (result === items) result = items.slice();
      result[index] = index in items ? made : HOLE;
    }
    return result;
  }

  private tagFields(fields: Data, depth: number): unknown {
    let result = fields;
    for (const key of Object.keys(fields)) {
      const field = fields[key];
      const made = this.tagChild(field, key, depth);
      if (made === field) continue;
      if (result === fields) result = { ...fields };
      result[key] = made;
    }
    return Object.hasOwn(fields, '$') ? tagged('Object', Object.entries(result)) : result;
  }

  private tagChild(child: unknown, key: PropertyKey, depth: number): unknown {
    try {
      return this.tag(child, depth);
    } catch (error) {
      if (error instanceof Unsendable) error.path.unshift(key);
      throw error;
    }
  }
}

export function instanceRefused(instance: object): Unsendable {
  return new Unsendable(`an instance of ${instance.constructor?.name || 'a class'}`);
}

/** Throws an `Unsendable` if the value would not arrive as it is. */
export function encode(value: unknown, maxMessage: number): string {
  return JSON.stringify(new Tagger(maxMessage).tag(value, 0));
}

export function decode(text: string): unknown {
  const json: unknown = JSON.parse(text);
  return text.includes('$') ? untag(json) : json;
}

/** Works in place. Each key that it assigns is an own one, so `__proto__` is a key like any other. */
function untag(json: unknown): unknown {
  if (!isObject(json)) return json;
  if (Array.isArray(json)) {
    json.forEach((item: Data | null, index) => {
      if (item?.$ === HOLE.$) delete json[index];
      else json[index] = untag(item);
    });
    return json;
  }
  if (Object.hasOwn(json, '$')) return revive(json.$, untag(json.v));
  for (const key of Object.keys(json)) json[key] = untag(json[key]);
  return json;
}

function revive(type: unknown, contents: unknown): unknown {
  if (type === 'undefined') return undefined;
  if (typeof contents === 'string') {
    if (type === 'number') return Number(contents);
    if (type === 'bigint') return BigInt(contents);
    if (type === 'Date') return new Date(Number(contents));
  }
  const unknownTag = 'a value has an unknown "$", or contents that do not fit it';
  check(Array.isArray(contents), unknownTag);
  if (type === 'Set') return new Set(contents);
  if (type === 'Map') return new Map(contents);
  if (type === 'Object') return Object.fromEntries(contents);
  check(type === 'Error', unknownTag);
  return Object.assign(new Error(String(contents[1])), { name: String(contents[0]) });
}

/** The traps that turn plain syntax into tracked reads and writes. */
import { wasRearranged } from '../collections/rearranged';
import { ctx } from '../engine/core/context';
import { batch, untracked } from '../signals/batch';
import { arrayMethods, splice } from './array-methods';
import { keyedNodes } from './keyed-node';
import { ModelNode, unwrap } from './model-node';
import {
  accessOf,
  isObject,
  isOrdinary,
  PROPERTIES,
  toIndex,
  TRACKABLE,
  type Access,
  type Data,
} from './plain';
import { findNode, NODE } from './registry';

type Key = string | symbol;

/** The node of a container, made on first use. What has none is held by reference. */
export function nodeOf(value: unknown): ModelNode | undefined {
  if (!isObject(value)) return undefined;
  return findNode(value) ?? newNode(value);
}

function newNode(value: Data): ModelNode | undefined {
  const access = accessOf(value);
  if (access === undefined || !Object.isExtensible(value)) return undefined;
  if (access !== PROPERTIES) return newKeyedNode(value, access);
  return Array.isArray(value) ? new ArrayNode(value, true) : new ObjectNode(value, true);
}

/** What a reader of the model gets for a value. */
export function wrap(value: unknown): unknown {
  return nodeOf(value)?.proxy ?? value;
}

const newKeyedNode = /* @__PURE__ */ keyedNodes(wrap);

function refuse(what: string): never {
  throw new TypeError(
    `model() cannot ${what}. Do that to a snapshot(), or before making the model.`,
  );
}

/** A proxy must report the very value of a property that can never change. */
function isFixed(descriptor: PropertyDescriptor | undefined): boolean {
  return descriptor?.writable === false && !descriptor.configurable;
}

/** What a reader gets for the value of a property. An inherited `__proto__` is not there. */
function expose(raw: Data, key: Key, value: unknown): unknown {
  return key === '__proto__' && !Object.hasOwn(raw, key) ? undefined : wrap(value);
}

function fixedKeysOf(raw: Data): Key[] {
  return Reflect.ownKeys(raw).filter((key) => isFixed(Object.getOwnPropertyDescriptor(raw, key)));
}

/** Whether the class of `raw` has an accessor or a read-only property under `key`. */
function inheritsRule(raw: Data, key: Key): boolean {
  if (!(TRACKABLE in raw) || key === '__proto__') return false;
  for (let above: object | null = raw; above !== null; above = Reflect.getPrototypeOf(above)) {
    const descriptor = Object.getOwnPropertyDescriptor(above, key);
    if (descriptor !== undefined) return descriptor.writable !== true;
  }
  return false;
}

/** Whether defining `merged` over `present` does no more than an assignment could. */
function isAssignment(
  merged: PropertyDescriptor,
  present: PropertyDescriptor | undefined,
): boolean {
  if ('get' in merged || 'set' in merged) return false;
  if (present === undefined) return isOrdinary(merged);
  const { writable, enumerable, configurable } = present;
  return (
    writable === true &&
    merged.writable === true &&
    merged.enumerable === enumerable &&
    merged.configurable === configurable
  );
}

function runSetter(receiver: unknown, raw: Data, key: Key, value: unknown): boolean {
  return batch(() => Reflect.set(raw, key, value, receiver));
}

/** A write to an heir of a model, or to a proxy around one, which comes back as a definition. */
function setOn(receiver: unknown, raw: Data, key: Key, value: unknown): boolean {
  if (key === '__proto__' && !Object.hasOwn(raw, key)) raw = Object.create(null) as Data;
  return untracked(() => runSetter(receiver, raw, key, value));
}

class ObjectNode extends ModelNode implements ProxyHandler<Data> {
  /** Found once, as no trap can add one: asking on each read would cost a quarter more. */
  private fixedKeys: Key[] | null = null;

  get access(): Access {
    return PROPERTIES;
  }

  get(raw: Data, key: Key, receiver: unknown): unknown {
    if (key === NODE) return this;
    this.trackValue(key);
    const value = Reflect.get(raw, key, receiver);
    if (!isObject(value)) return value;
    const fixed = (this.fixedKeys ??= fixedKeysOf(raw));
    return fixed.length !== 0 && fixed.includes(key) ? value : expose(raw, key, value);
  }

  set(raw: Data, key: Key, value: unknown, receiver: unknown): boolean {
    if (receiver !== this.proxy) return setOn(receiver, raw, key, value);
    const present = Object.getOwnPropertyDescriptor(raw, key);
    if (present === undefined ? inheritsRule(raw, key) : present.writable !== true) {
      return runSetter(receiver, raw, key, value);
    }
    return this.store(key, present, unwrap(value));
  }

  /** Writes a property that is absent, or else is writable data. */
  protected store(key: Key, present: PropertyDescriptor | undefined, value: unknown): boolean {
    if (present === undefined) {
      if (!Object.isExtensible(this.raw)) return false;
      this.write({ op: 'add', key, oldValue: undefined, value });
    } else {
      const oldValue = unwrap(present.value);
      if (!Object.is(oldValue, value)) this.replace(key, oldValue, value);
    }
    return true;
  }

  deleteProperty(raw: Data, key: Key): boolean {
    const descriptor = Object.getOwnPropertyDescriptor(raw, key);
    if (descriptor === undefined) return true;
    if (!descriptor.configurable) return false;
    this.write({ op: 'delete', key, oldValue: unwrap(descriptor.value), value: undefined });
    return true;
  }

  defineProperty(raw: Data, key: Key, descriptor: PropertyDescriptor): boolean {
    const present = Object.getOwnPropertyDescriptor(raw, key);
    const merged = { ...present, ...descriptor };
    if (!isAssignment(merged, present)) {
      refuse(`define "${String(key)}" as an accessor, or as a hidden or read-only property`);
    }
    return this.store(key, present, unwrap(merged.value));
  }

  has(raw: Data, key: Key): boolean {
    this.trackPresence(key);
    return key === '__proto__' ? Object.hasOwn(raw, key) : key in raw;
  }

  ownKeys(raw: Data): Key[] {
    this.trackKeys();
    return Reflect.ownKeys(raw);
  }

  /** `Object.keys` and `Object.hasOwn` come here too, so the value is not tracked. */
  getOwnPropertyDescriptor(raw: Data, key: Key): PropertyDescriptor | undefined {
    this.trackPresence(key);
    const descriptor = Object.getOwnPropertyDescriptor(raw, key);
    if (isObject(descriptor?.value) && !isFixed(descriptor)) {
      descriptor.value = wrap(descriptor.value);
    }
    return descriptor;
  }

  preventExtensions(): boolean {
    return refuse('freeze or seal its objects');
  }

  setPrototypeOf(): boolean {
    return refuse('change the prototype of its objects');
  }
}

const methods = /* @__PURE__ */ arrayMethods(wrap);

class ArrayNode extends ObjectNode {
  override get(raw: Data, key: Key): unknown {
    if (key === NODE) return this;
    let value = raw[key];
    if (typeof value === 'function' && !Object.hasOwn(raw, key)) return methods.get(key) ?? value;
    if (ctx.reader !== null) {
      this.trackValue(key);
      if (wasRearranged(this) && key !== 'length') this.trackContents();
      // Tracking may have pulled in a write that was on its way.
      value = raw[key];
    }
    return expose(raw, key, value);
  }

  protected override store(
    key: Key,
    present: PropertyDescriptor | undefined,
    value: unknown,
  ): boolean {
    if (key !== 'length') return super.store(key, present, value);
    const length = Number(value);
    if (toIndex(String(length)) < 0) throw new RangeError('Invalid array length');
    const excess = (this.raw.length as number) - length;
    if (excess <= 0) return super.store(key, present, length);
    splice(this, length, excess, []);
    return true;
  }
}

/** The traps that turn plain syntax into tracked reads and writes. */
import { batch } from '../signals/batch';
import { arrayMethods, splice } from './array-methods';
import { ModelNode, nodes, unwrap } from './model-node';
import { isObject, isOrdinary, isPlain, toIndex, type Data } from './plain';

type Key = string | symbol;

/** The node of a plain object or array, made on first use. What has none is held by reference. */
export function nodeOf(value: unknown): ModelNode | undefined {
  if (!isObject(value)) return undefined;
  const node = nodes.get(value);
  if (node !== undefined || !isPlain(value)) return node;
  return Array.isArray(value) ? new ArrayNode(value) : new ObjectNode(value);
}

function wrap(value: unknown): unknown {
  return nodeOf(value)?.proxy ?? value;
}

function refuse(what: string): never {
  throw new TypeError(
    `model() cannot ${what}. Do that to a snapshot(), or before making the model.`,
  );
}

/** A proxy must report the very value of a property that can never change. */
function isFixed(descriptor: PropertyDescriptor | undefined): boolean {
  return descriptor?.writable === false && !descriptor.configurable;
}

function hasOnlyOrdinaryKeys(raw: Data): boolean {
  return Reflect.ownKeys(raw).every((key) =>
    isOrdinary(Object.getOwnPropertyDescriptor(raw, key)!),
  );
}

abstract class Traps extends ModelNode implements ProxyHandler<Data> {
  /** Whether no property is an accessor or read-only, which spares each access a descriptor. */
  protected abstract isSimple(): boolean;

  get(raw: Data, key: Key, receiver: unknown): unknown {
    this.trackValue(key);
    if (key === '__proto__' && !Object.hasOwn(raw, key)) return undefined;
    const simple = this.isSimple();
    const value = simple ? raw[key] : Reflect.get(raw, key, receiver);
    if (!isObject(value)) return value;
    if (simple && Object.isExtensible(raw)) return wrap(value);
    return isFixed(Object.getOwnPropertyDescriptor(raw, key)) ? value : wrap(value);
  }

  set(raw: Data, key: Key, value: unknown, receiver: unknown): boolean {
    if (receiver !== this.proxy) return Reflect.set(raw, key, value, receiver);
    if (!this.isSimple()) {
      const { writable = true, get, set } = Object.getOwnPropertyDescriptor(raw, key) ?? {};
      if (!writable) return false;
      if (get ?? set) return batch(() => Reflect.set(raw, key, value, receiver));
    }
    this.store(key, unwrap(value));
    return true;
  }

  protected store(key: Key, value: unknown): void {
    const { raw } = this;
    if (Object.hasOwn(raw, key)) this.replace(key, raw[key], value);
    else this.write({ op: 'add', key, oldValue: undefined, value });
  }

  deleteProperty(raw: Data, key: Key): boolean {
    const descriptor = Object.getOwnPropertyDescriptor(raw, key);
    if (descriptor === undefined) return true;
    if (!descriptor.configurable) return false;
    this.write({ op: 'delete', key, oldValue: unwrap(descriptor.value), value: undefined });
    return true;
  }

  defineProperty(raw: Data, key: Key, descriptor: PropertyDescriptor): boolean {
    const merged = { ...Object.getOwnPropertyDescriptor(raw, key), ...descriptor };
    if (!isOrdinary(merged) || 'get' in merged || 'set' in merged) {
      refuse(`define "${String(key)}" as an accessor, or as a hidden or read-only property`);
    }
    this.store(key, unwrap(merged.value));
    return true;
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

class ObjectNode extends Traps {
  private simple: boolean | null = null;

  protected isSimple(): boolean {
    return (this.simple ??= hasOnlyOrdinaryKeys(this.raw));
  }
}

const methods = /* @__PURE__ */ arrayMethods(wrap);

class ArrayNode extends Traps {
  protected isSimple(): boolean {
    return true;
  }

  override get(raw: Data, key: Key, receiver: unknown): unknown {
    const inherited = raw[key];
    if (typeof inherited !== 'function' || Object.hasOwn(raw, key)) {
      return super.get(raw, key, receiver);
    }
    return methods.get(key) ?? inherited;
  }

  protected override store(key: Key, value: unknown): void {
    if (key !== 'length') return super.store(key, value);
    const length = Number(value);
    const present = this.raw.length as number;
    if (toIndex(String(length)) < 0) throw new RangeError('Invalid array length');
    if (length < present) splice(this, length, present - length, []);
    else this.replace(key, present, length);
  }
}

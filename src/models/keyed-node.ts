/**
 * Maps and Sets. A proxy of one is no Map to `structuredClone` or to the built-in methods, and is not
 * the object that other code holds. So the collection itself gets hidden methods that track.
 */
import { batch } from '../signals/batch';
import { expectFunction } from '../support/arguments';
import { makeIterator } from './array-methods';
import { ModelNode, unwrap } from './model-node';
import { ENTRIES, MEMBERS, sizeOf, type Access, type Data } from './plain';
import { findNode } from './registry';

type Wrap = (value: unknown) => unknown;
type Body = (node: ModelNode, a: unknown, b: unknown) => unknown;
type Method = (this: unknown, ...args: unknown[]) => unknown;

const SET_ALGEBRA = [
  'union',
  'intersection',
  'difference',
  'symmetricDifference',
  'isSubsetOf',
  'isSupersetOf',
  'isDisjointFrom',
];

class KeyedNode extends ModelNode {
  constructor(
    raw: Data,
    readonly access: Access,
  ) {
    super(raw, false);
  }
}

/** An object is found by its proxy and by itself alike. As in the built-ins, -0 is stored as 0. */
function toKey(key: unknown): unknown {
  return key === 0 ? 0 : unwrap(key);
}

/** Like the built-ins' iterators, it meets the entries that are added on the way. */
class Walk implements Iterator<unknown> {
  private keys: Iterator<unknown>;
  private shuffles: number;
  private last: unknown;
  private count = 0;

  constructor(
    private readonly node: ModelNode,
    private readonly readsValues: boolean,
    private readonly pick: (node: ModelNode, key: unknown) => unknown,
  ) {
    this.keys = node.access.keys(node.raw)[Symbol.iterator]();
    this.shuffles = node.order?.shuffles ?? 0;
    this.track();
  }

  next(): IteratorResult<unknown> {
    const { node } = this;
    this.track();
    if (node.order !== undefined && node.order.shuffles !== this.shuffles) this.findPlace();
    const step = this.keys.next();
    if (step.done === true) {
      this.count = Infinity;
      return step;
    }
    this.count++;
    return { done: false, value: this.pick(node, (this.last = step.value)) };
  }

  private track(): void {
    if (this.readsValues) this.node.trackContents();
    else this.node.trackKeys();
  }

  /** To put a key back in its place, the later ones were added anew. They must not be met twice. */
  private findPlace(): void {
    const { raw, access, order } = this.node;
    this.shuffles = order!.shuffles;
    if (this.count === Infinity) return;
    if (this.count !== 0) {
      this.count = access.has(raw, this.last) ? order!.positionOf(this.last) + 1 : this.count - 1;
    }
    this.keys = access.keys(raw)[Symbol.iterator]();
    for (let passed = 0; passed < this.count; passed++) this.keys.next();
  }
}

function store(node: ModelNode, key: unknown, value: unknown): Data {
  const { raw, access } = node;
  if (!access.has(raw, key)) {
    node.write({ op: 'add', key, oldValue: undefined, value });
  } else {
    const oldValue = access.get(raw, key);
    if (!Object.is(oldValue, value)) node.write({ op: 'replace', key, oldValue, value });
  }
  return raw;
}

function remove(node: ModelNode, key: unknown): boolean {
  const { raw, access } = node;
  if (!access.has(raw, key)) return false;
  node.write({ op: 'delete', key, oldValue: access.get(raw, key), value: undefined });
  return true;
}

function bodiesOf(access: Access, wrap: Wrap): Record<string | symbol, Body> {
  const isMap = access === ENTRIES;
  const keyOf = (_: ModelNode, key: unknown): unknown => wrap(key);
  const valueOf = (node: ModelNode, key: unknown): unknown => wrap(access.get(node.raw, key));
  const entryOf = (node: ModelNode, key: unknown): unknown => [wrap(key), valueOf(node, key)];
  const values: Body = (node) => new Walk(node, isMap, valueOf);
  const entries: Body = (node) => new Walk(node, isMap, entryOf);
  const shared: Record<string | symbol, Body> = {
    has(node, key) {
      node.trackPresence((key = toKey(key)));
      return access.has(node.raw, key);
    },
    delete: (node, key) => remove(node, toKey(key)),
    // From the end, so that to take it back is to add each key last.
    clear: (node) =>
      batch(() => [...access.keys(node.raw)].reverse().forEach((key) => remove(node, key))),
    forEach(node, visit, self) {
      expectFunction('forEach', visit);
      for (const [key, value] of entries(node, 0, 0) as Iterable<unknown[]>) {
        (visit as Method).call(self, value, key, node.raw);
      }
    },
    keys: (node) => new Walk(node, false, keyOf),
    values,
    entries,
    [Symbol.iterator]: isMap ? entries : values,
  };
  const natives = (isMap ? Map : Set).prototype as unknown as Record<string, Method | undefined>;
  if (!isMap) {
    shared.add = (node, member) => store(node, toKey(member), toKey(member));
    for (const name of SET_ALGEBRA.filter((name) => name in natives)) {
      shared[name] = (node, other) =>
        natives[name]!.call(new Set(values(node, 0, 0) as Iterable<unknown>), other);
    }
    return shared;
  }
  shared.set = (node, key, value) => store(node, toKey(key), unwrap(value));
  shared.get = (node, key) => {
    node.trackValue((key = toKey(key)));
    return valueOf(node, key);
  };
  const getOrMake: Body = (node, key, make) => {
    if (!access.has(node.raw, toKey(key))) shared.set(node, key, (make as Method)(key));
    return shared.get(node, key, 0);
  };
  if ('getOrInsert' in natives) {
    shared.getOrInsertComputed = getOrMake;
    shared.getOrInsert = (node, key, value) => getOrMake(node, key, () => value);
  }
  return shared;
}

function descriptorsOf(access: Access, wrap: Wrap): [PropertyKey, PropertyDescriptor][] {
  const natives = (access === ENTRIES ? Map : Set).prototype as unknown as Data;
  const bodies = bodiesOf(access, wrap);
  const methods = Reflect.ownKeys(bodies).map((name): [PropertyKey, PropertyDescriptor] => {
    const body = bodies[name];
    function method(this: unknown, a: unknown, b: unknown): unknown {
      const node = findNode(this);
      return node === undefined ? (natives[name] as Method).call(this, a, b) : body(node, a, b);
    }
    return [name, { value: method, writable: true, configurable: true }];
  });
  function size(this: object): number {
    findNode(this)?.trackKeys();
    return sizeOf(this, access);
  }
  return [...methods, ['size', { get: size, configurable: true }]];
}

/** Replaces the proxies that a collection came with by their objects, under which it is searched. */
function unwrapAll(raw: Data, access: Access): void {
  const keys = [...access.keys(raw)];
  const isProxy = (value: unknown): boolean => !Object.is(unwrap(value), value);
  if (!keys.some((key) => isProxy(key) || isProxy(access.get(raw, key)))) return;
  const values = keys.map((key) => access.get(raw, key));
  for (const key of keys) access.remove(raw, key);
  keys.forEach((key, i) => access.put(raw, unwrap(key), unwrap(values[i])));
}

/**
 * Returns the function that makes the node of a Map or a Set. One with properties of its own gets
 * none, since they may be methods that somebody else has replaced.
 *
 * @param wrap Gives what a reader of the model gets for a key or a value.
 */
export function keyedNodes(wrap: Wrap): (raw: Data, access: Access) => ModelNode | undefined {
  makeIterator(Walk);
  const [ofMap, ofSet] = [ENTRIES, MEMBERS].map((access) => descriptorsOf(access, wrap));
  return (raw, access) => {
    if (Reflect.ownKeys(raw).length !== 0) return undefined;
    unwrapAll(raw, access);
    for (const [name, descriptor] of access === ENTRIES ? ofMap : ofSet) {
      Object.defineProperty(raw, name, descriptor);
    }
    return new KeyedNode(raw, access);
  };
}

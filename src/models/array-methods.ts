/**
 * The array methods that a model replaces. Those that write make one change and track nothing.
 * Those that read the whole array track it as a whole. The rest work through the proxy.
 */
import { noteRearranged } from '../collections/rearranged';
import { batch, untracked } from '../signals/batch';
import { unwrap, witness, type ModelNode } from './model-node';
import { findNode } from './registry';
import { mapItems } from './sparse';

type Method = (this: unknown, ...args: unknown[]) => unknown;
type Wrap = (value: unknown) => unknown;
type Body = (node: ModelNode, items: unknown[], args: unknown[], native: Method) => unknown;

const natives = Array.prototype as unknown as Record<PropertyKey, Method>;

const itemsOf = (node: ModelNode): unknown[] => node.raw as unknown as unknown[];

const toInteger = (value: unknown): number => Math.trunc(Number(value)) || 0;

/** Replaces `count` items, and returns them. Items at either end that stay as they are are left out. */
export function splice(node: ModelNode, start: number, count: number, added: unknown[]): unknown[] {
  const removed = count === 0 ? [] : mapItems(itemsOf(node), unwrap, start, start + count);
  const same = (i: number, j: number): boolean =>
    i in removed === j in added && Object.is(removed[i], unwrap(added[j]));
  const shorter = Math.min(count, added.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && same(head, head)) head++;
  while (head + tail < shorter && same(count - 1 - tail, added.length - 1 - tail)) tail++;
  if (head === count && head === added.length) return removed;
  if (!Object.isExtensible(node.raw)) {
    throw new TypeError('model() cannot write to an array that was frozen or sealed. Replace it.');
  }
  node.write({
    op: 'splice',
    key: start + head,
    oldValue: head + tail === 0 ? removed : mapItems(removed, unwrap, head, count - tail),
    value: mapItems(added, unwrap, head, added.length - tail),
  });
  return removed;
}

function copied(node: ModelNode | undefined, copy: unknown, isMapped = false): unknown {
  if (node !== undefined) witness.copy?.(node, copy as unknown[], isMapped);
  return copy;
}

function writers(wrap: Wrap): Record<string, Body> {
  const insert = (node: ModelNode, at: number, added: unknown[]): number => {
    const length = itemsOf(node).length + added.length;
    splice(node, at, 0, added);
    return length;
  };
  const take = (node: ModelNode, at: number): unknown =>
    itemsOf(node).length === 0 ? undefined : wrap(splice(node, at, 1, [])[0]);
  // On a copy, so that a comparator that throws leaves the array as it was.
  const rearrange: Body = (node, items, args, native) => {
    const result = native.apply(items.map(wrap), args) as unknown[];
    splice(node, 0, items.length, result);
    noteRearranged(node, () => node.trackContents());
    return node.proxy;
  };
  return {
    push: (node, items, args) => insert(node, items.length, args),
    unshift: (node, _, args) => insert(node, 0, args),
    pop: (node, items) => take(node, items.length - 1),
    shift: (node) => take(node, 0),
    splice(node, { length }, args) {
      const from = toInteger(args[0]);
      const start = from < 0 ? Math.max(length + from, 0) : Math.min(from, length);
      const wanted = args.length === 1 ? length : Math.max(toInteger(args[1]), 0);
      return mapItems(splice(node, start, Math.min(wanted, length - start), args.slice(2)), wrap);
    },
    sort: rearrange,
    reverse: rearrange,
    fill: rearrange,
    copyWithin: rearrange,
  };
}

function readers(wrap: Wrap): Record<string | symbol, Body> {
  const visit: Body = ({ proxy }, items, [fn, self], native) =>
    native.call(
      items,
      typeof fn === 'function'
        ? (item: unknown, index: number): unknown => fn.call(self, wrap(item), index, proxy)
        : fn,
    );
  const reduce: Body = ({ proxy }, items, [fn, ...seed], native) => {
    if (typeof fn !== 'function') return native.call(items, fn);
    // Without a seed, the first sum is an item.
    let isItem = seed.length === 0;
    const step = (sum: unknown, item: unknown, index: number): unknown => {
      if (isItem) sum = wrap(sum);
      isItem = false;
      return fn(sum, wrap(item), index, proxy);
    };
    // V8 inlines the usual case only if it is called by name.
    const result =
      native === natives.reduce && !isItem
        ? items.reduce(step, seed[0])
        : native.call(items, step, ...seed);
    return isItem ? wrap(result) : result;
  };
  // An item is found by its proxy and by its plain object alike.
  const search: Body = (_, items, [sought, ...from], native) => {
    const wanted = findNode(sought);
    if (wanted === undefined) return native.call(items, sought, ...from);
    return native.call(
      items.includes(wanted.proxy) ? items.map(unwrap) : items,
      wanted.raw,
      ...from,
    );
  };
  const iterate: Body = (node, items) => new Items(node, items, wrap);
  return {
    forEach: visit,
    map: (node, items, args, native) => copied(node, visit(node, items, args, native), true),
    filter: (...args) => copied(args[0], (visit(...args) as unknown[]).map(wrap)),
    reduce,
    reduceRight: reduce,
    includes: search,
    indexOf: search,
    lastIndexOf: search,
    values: iterate,
    [Symbol.iterator]: iterate,
  };
}

/** Gives a class the prototype that makes an iterator iterable, and has its helpers. */
export function makeIterator({ prototype }: { prototype: Iterator<unknown> }): void {
  Object.setPrototypeOf(prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())));
}

/** Like an array's own iterator, it sees the items that are added on the way. */
class Items implements Iterator<unknown> {
  private index = 0;

  constructor(
    private readonly node: ModelNode,
    private readonly items: unknown[],
    private readonly wrap: Wrap,
  ) {}

  next(): IteratorResult<unknown> {
    this.node.trackContents();
    const done = this.index >= this.items.length;
    if (done) this.index = Infinity;
    return { done, value: done ? undefined : this.wrap(this.items[this.index++]) };
  }
}

/** The built-in, on something else than a model: a proxy around one, say, whose traps must run. */
function readAround(native: Method, self: unknown, args: unknown[]): unknown {
  return native.apply(self, args);
}

function writeAround(native: Method, self: unknown, args: unknown[]): unknown {
  return batch(() => untracked(() => native.apply(self, args)));
}

/** @param wrap Gives what a reader of the model gets for an item. */
export function arrayMethods(wrap: Wrap): Map<PropertyKey, Method> {
  makeIterator(Items);
  const methods = new Map<PropertyKey, Method>();
  const add = (bodies: Record<string | symbol, Body>, tracked: boolean): void => {
    for (const name of Reflect.ownKeys(bodies)) {
      const body = bodies[name];
      const native = natives[name];
      methods.set(name, function (...args) {
        const node = findNode(this);
        if (node === undefined) return (tracked ? readAround : writeAround)(native, this, args);
        if (tracked) node.trackContents();
        return body(node, itemsOf(node), args, native);
      });
    }
  };
  add(writers(wrap), false);
  add(readers(wrap), true);
  // It reads through the proxy, so that it tracks only the items that it takes.
  return methods.set('slice', function (...args) {
    return copied(findNode(this), natives.slice.apply(this, args));
  });
}

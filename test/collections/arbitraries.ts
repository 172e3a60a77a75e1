import fc from 'fast-check';

export const check = (property, numRuns = 200) => fc.assert(property, { seed: 5, numRuns });

export const item = fc.integer({ min: 0, max: 7 });
export const items = fc.array(item, { maxLength: 8 });
const index = fc.integer({ min: -10, max: 10 });
const call = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const spread = (name, ...args) =>
  call(name, ...args, items).map((c) => [...c.slice(0, -1), ...c.at(-1)]);

/** A call as `[method, ...arguments]`. */
export const listWrite = fc.oneof(
  { weight: 3, arbitrary: spread('push') },
  spread('unshift'),
  spread('splice', index, index),
  call('splice', index),
  { weight: 2, arbitrary: call('splice', index, fc.constant(1)) },
  call('pop'),
  call('shift'),
  call('sort'),
  call('reverse'),
  call('fill', item, index, index),
  call('copyWithin', index, index),
  { weight: 2, arbitrary: call('set', fc.nat(10), item) },
  call('replace', items),
  call('clear'),
);

/** Makes a call on a StateList or on an array, and returns what it gave, or 'itself'. */
export function writeList(list, [method, ...args]) {
  if (method === 'set') args[0] = Math.min(args[0], list.length);
  const ours = {
    set: () => ((list[args[0]] = args[1]), list),
    replace: () => (list.splice(0, Infinity, ...args[0]), list),
    clear: () => void (list.length = 0),
  };
  const result = method in list ? list[method](...args) : ours[method]();
  return result === list ? 'itself' : result;
}

export const key = fc.constantFrom(0, -0, 1, NaN, 'a', '__proto__', undefined, null);
const keyedWrite = (insert) =>
  fc.oneof(
    { weight: 6, arbitrary: insert },
    { weight: 4, arbitrary: call('delete', key) },
    call('clear'),
  );
export const mapWrite = keyedWrite(call('set', key, fc.constantFrom(0, 1, NaN, undefined)));
export const setWrite = keyedWrite(call('add', key));

export function writeKeyed(collection, [method, ...args]) {
  const result = collection[method](...args);
  return result === collection ? 'itself' : result;
}

/** An array that follows `list` by its deltas alone. */
export function replica(list) {
  const copy = [...list];
  list.deltas.subscribe((deltas) => {
    for (const { index, removed, added } of deltas) {
      const gone = copy.splice(index, removed.length, ...added);
      if (!gone.every((item, i) => Object.is(item, removed[i]))) copy.push('wrong removed items');
    }
  });
  return copy;
}

export function seenBy(source) {
  const seen = [];
  source.subscribe({ next: (value) => seen.push(value), error: (error) => seen.push({ error }) });
  return seen;
}

import fc from 'fast-check';
import { batch, derived, effect, Signal, StateMap, StateSet } from 'rx-lockstep';
import { filter, firstValueFrom, map as mapTo } from 'rxjs';
import { check, mapWrite, seenBy, setWrite, writeKeyed } from './arbitraries';

const replayMap = (copy, { type, key, value, previous }) => {
  expect([copy.has(key), copy.get(key)]).toEqual([type !== 'add', previous]);
  return type === 'delete' ? copy.delete(key) : copy.set(key, value);
};
const replaySet = (copy, { type, value }) => {
  expect(copy.has(value)).toBe(type === 'delete');
  copy[type](value);
};

describe.each([
  ['StateMap', StateMap, Map, mapWrite, replayMap],
  ['StateSet', StateSet, Set, setWrite, replaySet],
])('%s', (_, Ours, BuiltIn, write, replay) => {
  const batches = fc.array(fc.array(write, { maxLength: 4 }), { maxLength: 20 });
  const contents = (c) => {
    const visited = [];
    c.forEach((value, key, self) => visited.push([value, key, self === c]));
    return [c.size, [...c], [...c.keys()], [...c.values()], [...c.entries()], visited];
  };

  test('equals the built-in, and its deltas rebuild it', () => {
    check(
      fc.property(batches, (batches) => {
        const [ours, model, copy] = [new Ours(), new BuiltIn(), new BuiltIn()];
        const turns = seenBy(ours.deltas);
        for (const writes of batches) {
          batch(() =>
            writes.forEach((w) => expect(writeKeyed(ours, w)).toBe(writeKeyed(model, w))),
          );
          expect(turns.length).toBeLessThanOrEqual(1);
          for (const delta of turns.pop() ?? []) replay(copy, delta);
          for (const c of [ours, ours.value, copy]) expect(contents(c)).toEqual(contents(model));
        }
        expect([...new Ours(model)]).toEqual([...model]);
      }),
      100,
    );
  });

  test('iterates as the built-in does while it is written to', () => {
    check(
      fc.property(batches, (batches) => {
        const [ours, model] = [new Ours(), new BuiltIn()];
        let iterators;
        for (const writes of batches) {
          for (const w of writes) [ours, model].forEach((c) => writeKeyed(c, w));
          iterators ??= [ours.entries(), model.entries()];
          const [step, expected] = iterators.map((iterator) => iterator.next());
          expect(step).toEqual(expected);
          if (step.done) iterators = undefined;
        }
      }),
    );
  });

  test('a reader, watched or not, runs exactly when what it read has changed', () => {
    const reads = [
      (c) => c.size,
      (c) => c.has('a'),
      (c) => c.has(0),
      (c) => c.get?.(NaN),
      (c) => c.get?.('a'),
    ];
    check(
      fc.property(batches, (batches) => {
        const [ours, model] = [new Ours(), new BuiltIn()];
        const [watched, unwatched] = [reads.map(() => []), reads.map(() => [])];
        reads.forEach((read, i) => effect(() => void watched[i].push(read(ours))));
        const lazy = reads.map((read, i) => derived(() => unwatched[i].push(read(ours))));
        const expected = reads.map(() => []);
        for (const writes of [[], ...batches]) {
          batch(() => writes.forEach((w) => [ours, model].forEach((c) => writeKeyed(c, w))));
          lazy.forEach((signal) => signal.value);
          reads.forEach((read, i) => {
            if (!expected[i].length || !Object.is(read(model), expected[i].at(-1)))
              expected[i].push(read(model));
          });
        }
        expect([watched, unwatched]).toEqual([expected, expected]);
      }),
    );
  });

  test('is a signal of a snapshot that refuses writes', () => {
    const ours = new Ours();
    expect(ours).toBeInstanceOf(Signal);
    expect(ours.value).toEqual(new BuiltIn());
    expect(ours.value).toBe(ours.value);
    expect(() => ours.value.clear()).toThrow('read-only');
    expect(() => new Ours(1)).toThrow('expects an iterable');
  });
});

test('a reader of the keys sleeps through a change of value', () => {
  const map = new StateMap([['a', 1]]);
  const seen = [];
  effect(() => void seen.push([...map.keys()].join()));
  map.set('a', 2).set('b', 3);
  expect(seen).toEqual(['a', 'a,b']);
});

test('sweeping absent keys neither runs an unwatched derivation nor makes it miss its key', () => {
  const map = new StateMap();
  const sweep = () => derived(() => Array.from({ length: 200 }, () => map.get({}))).value;
  const read = jest.fn(() => map.get('late'));
  const [late, watchedLater] = [derived(read), derived(() => map.has('late'))];
  expect([late.value, watchedLater.value]).toEqual([undefined, false]);
  sweep();
  expect([late.value, read.mock.calls.length]).toEqual([undefined, 1]);
  derived(() => Array.from({ length: 200 }, () => map.has({}))).peek();
  const seen = seenBy(watchedLater);
  sweep();
  map.set('late', 1);
  expect([late.value, seen]).toEqual([1, [false, true]]);
});

test('firstValueFrom waits for a key', async () => {
  const map = new StateMap();
  const value = firstValueFrom(
    map.pipe(
      mapTo((m) => m.get('k')),
      filter(Boolean),
    ),
  );
  map.set('other', 1).set('k', 2);
  expect(await value).toBe(2);
});

test('an entry that is no pair is refused', () => {
  expect(() => new StateMap([1])).toThrow(
    'new StateMap() expects each entry to be a [key, value] pair',
  );
});

test('the set algebra', () => {
  const [a, b] = [new StateSet([1, 2]), new Set([2, 3])];
  const results = ['union', 'intersection', 'difference', 'symmetricDifference'].map((m) => [
    ...a[m](b),
  ]);
  expect(results).toEqual([[1, 2, 3], [2], [1], [1, 3]]);
  const relations = (other) => [
    a.isSubsetOf(other),
    a.isSupersetOf(other),
    a.isDisjointFrom(other),
  ];
  expect(relations(b)).toEqual([false, false, false]);
  expect(relations(new StateSet([1, 2, 3]))).toEqual([true, false, false]);
  expect(relations(new Set())).toEqual([false, true, true]);
  expect(() => a.union([1])).toThrow('union() expects a set or a map');
});

import fc from 'fast-check';
import { batch, derived, effect, Signal, StateList } from 'rx-lockstep';
import { check, item, items, listWrite, replica, seenBy, writeList } from './arbitraries';

test('writes give what they give on an array, and the deltas rebuild the value', () => {
  check(
    fc.property(items, fc.array(fc.array(listWrite, { maxLength: 3 })), (initial, batches) => {
      const [list, array] = [new StateList(initial), [...initial]];
      const [copy, turns] = [replica(list), seenBy(list.deltas)];
      for (const writes of batches) {
        batch(() => {
          for (const write of writes)
            expect(writeList(list, write)).toEqual(writeList(array, write));
        });
        expect([list.value, copy, list.size]).toEqual([array, array, array.length]);
        expect(turns.splice(0).length).toBeLessThanOrEqual(1);
      }
    }),
  );
});

test('reads give what they give on an array', () => {
  const index = fc.constantFrom(-20, -2, -1, 0, 1, 1.5, 3, 20, NaN, Infinity, undefined);
  const outcome = (read) => {
    try {
      const result = read();
      return result?.next ? [...result] : result;
    } catch (error) {
      return error.name;
    }
  };
  check(
    fc.property(items, item, index, index, (array, n, i, j) => {
      const list = new StateList(array);
      const test = (item, index, all) => item === n && all[index] === item;
      const join = (text, item, index) => `${text},${index}:${item}`;
      const calls = [
        ...['find', 'findIndex', 'findLast', 'findLastIndex', 'some', 'every'].map((m) => [
          m,
          test,
        ]),
        ...['includes', 'indexOf', 'lastIndexOf'].flatMap((m) => [
          [m, n],
          [m, n, i],
        ]),
        ...['reduce', 'reduceRight'].flatMap((m) => [
          [m, join],
          [m, join, undefined],
        ]),
        ...[
          'keys',
          'values',
          'entries',
          'toReversed',
          'toSorted',
          'flat',
          'toString',
          'toLocaleString',
        ].map((m) => [m]),
        ['at', i],
        ['slice', i, j],
        ['with', i, n],
        ['toSpliced', i],
        ['toSpliced', i, j, n],
        ['join', '-'],
        ['concat', n, [n]],
        ['flatMap', (item, index) => [item, index]],
      ];
      for (const [method, ...args] of calls) {
        expect([method, outcome(() => list[method](...args))]).toEqual([
          method,
          outcome(() => array[method](...args)),
        ]);
      }
      const visited = [];
      list.forEach((item, index) => visited.push([index, item]));
      expect(visited).toEqual([...array.entries()]);
      expect([list.get(i), derived(() => list.get(i)).value]).toEqual([array[i], array[i]]);
      expect(JSON.stringify(list)).toBe(JSON.stringify(array));
      expect(list.concat(list)).toEqual(array.concat(array));
    }),
    100,
  );
});

test.each([
  ['a list', (list) => list],
  ['a view', (list) => list.map((n) => n)],
])('a reader of %s runs exactly when what it read has changed', (_, viewOf) => {
  const reads = [
    (l) => l.length,
    (l) => l.at(0),
    (l) => l.at(3),
    (l) => l.at(12),
    (l) => l.at(-1),
    (l) => l.join(),
  ];
  check(
    fc.property(items, fc.array(fc.array(listWrite, { maxLength: 3 })), (initial, batches) => {
      const [list, array] = [new StateList(initial), [...initial]];
      const view = viewOf(list);
      const seen = reads.map(() => []);
      reads.forEach((read, i) => effect(() => void seen[i].push(read(view))));
      const expected = reads.map((read) => [read(array)]);
      for (const writes of batches) {
        batch(() => writes.forEach((write) => [list, array].forEach((l) => writeList(l, write))));
        reads.forEach(
          (read, i) => read(array) !== expected[i].at(-1) && expected[i].push(read(array)),
        );
      }
      expect(seen).toEqual(expected);
    }),
  );
});

test('it is a signal of a frozen snapshot, which stays the same object until a change', () => {
  const list = new StateList([1]);
  const first = list.value;
  expect(list).toBeInstanceOf(Signal);
  expect(() => first.push(2)).toThrow(TypeError);
  expect(() => (list.value = [])).toThrow('read-only');
  list.set(0, 1).sort().push();
  expect(list.peek()).toBe(first);
  list.push(2);
  expect([first, list.getValue()]).toEqual([[1], [1, 2]]);
});

test('mutators track nothing', () => {
  const list = new StateList([2, 1]);
  const write = jest.fn(() => void (list.push(3), list.sort(), list.pop(), list.replace(list)));
  effect(write);
  list.push(4);
  expect(write).toHaveBeenCalledTimes(1);
});

test('bad input is refused and changes nothing', () => {
  const list = new StateList([2, 1]);
  expect(() => list.set(3, 0)).toThrow(
    'StateList set() expects a whole number from 0 to 2, but got 3',
  );
  expect(() => list.set(-1, 0)).toThrow(RangeError);
  expect(() => (list.length = 5)).toThrow('push()');
  expect(() => list.replace(null)).toThrow('replace() expects an iterable');
  expect(() => new StateList(3)).toThrow('new StateList() expects an iterable');
  expect(() => list.sort(() => JSON.parse('{'))).toThrow(SyntaxError);
  for (const method of ['map', 'filter', 'sortBy', 'aggregate']) {
    expect(() => list[method]()).toThrow(`${method}() expects a function`);
  }
  expect(list.value).toEqual([2, 1]);
  list.length = 1;
  expect(list.value).toEqual([2]);
});

test('replace takes more items than a call has room for', () => {
  const list = new StateList().replace(Array.from({ length: 200_000 }, (_, i) => i));
  expect([list.length, list.at(-1)]).toEqual([200_000, 199_999]);
});

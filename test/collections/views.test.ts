import fc from 'fast-check';
import { batch, derived, effect, state, StateList, transaction } from 'rx-lockstep';
import { bounds } from 'rx-lockstep/operators';
import { check, item, items, listWrite, replica, seenBy, writeList } from './arbitraries';

const attempt = (read) => {
  try {
    return read();
  } catch (error) {
    return { error: error.message };
  }
};

/** Each stage as a view and on an array. `weight(n)` is the signal that goes with item `n`. */
const stagesWith = (weight) => {
  const risky = (n) => {
    if (weight(n) === 7) throw new Error(`item ${n}`);
    return n;
  };
  const map = (fn) => [(view) => view.map(fn), (array) => array.map(fn)];
  const filter = (fn) => [(view) => view.filter(fn), (array) => array.filter(fn)];
  const sortBy = (fn) => [(view) => view.sortBy(fn), (a) => [...a].sort((x, y) => fn(x) - fn(y))];
  return {
    map: map((n) => (n * 3) % 8),
    liveMap: map((n) => (n + weight(n)) % 8),
    partlyLiveMap: map((n) => (n < 3 ? weight(n) : n)),
    throwingMap: map(risky),
    filter: filter((n) => n % 3),
    liveFilter: filter((n) => weight(n) % 2),
    sortBy: sortBy((n) => n % 3),
    liveSortBy: sortBy((n) => weight(n) % 4),
  };
};

const { step } = fc.letrec((tie) => ({
  step: fc.oneof(
    { maxDepth: 3 },
    { weight: 4, arbitrary: fc.record({ write: listWrite }) },
    { weight: 3, arbitrary: fc.record({ weigh: fc.tuple(item, item) }) },
    { weight: 3, arbitrary: fc.record({ read: fc.nat(4) }) },
    {
      weight: 3,
      arbitrary: fc.record({
        group: fc.constantFrom('batch', 'commit', 'fail', 'fail'),
        steps: fc.array(tie('step'), { maxLength: 6 }),
      }),
    },
  ),
}));
const chain = fc.array(fc.constantFrom(...Object.keys(stagesWith(null))), {
  minLength: 1,
  maxLength: 3,
});

test.each([
  ['watched', true],
  ['unwatched', false],
])('%s chains of views equal recomputing, through batches and transactions', (_, watched) => {
  const FAILURE = new Error('rolled back');
  const property = (initial, names, steps) => {
    let array = [...initial];
    let plain = [0, 1, 2, 3, 4, 5, 6, 0];
    const weights = plain.map((n) => state(n));
    const live = stagesWith((n) => weights[n].value);
    const oracle = stagesWith((n) => plain[n]);
    const list = new StateList(initial);
    const views = [list];
    for (const name of names) views.push(live[name][0](views.at(-1)));
    const text = views.at(-1).aggregate(
      (n) => `${n}:${weights[n].value} `,
      (a, b) => a + b,
      '',
    );
    const recompute = (depth) =>
      names.slice(0, depth).reduce((a, name) => oracle[name][1](a), array);
    const reads = [
      ...views.map((view, depth) => [
        () => [view.length, view.get(1), view.at(-1), view.value],
        () => ((a) => [a.length, a[1], a.at(-1), a])(recompute(depth)),
      ]),
      [
        () => text.value,
        () =>
          recompute(names.length)
            .map((n) => `${n}:${plain[n]} `)
            .join(''),
      ],
    ];
    const shown = [];
    let runs = 0;
    if (watched)
      reads.forEach(([read], i) => effect(() => void (runs++, (shown[i] = attempt(read)))));
    const copies = watched && !names.includes('throwingMap') ? views.map(replica) : [];

    const run = ({ write, weigh, read, group, steps }) => {
      if (write) expect(writeList(list, write)).toEqual(writeList(array, write));
      else if (weigh) weights[weigh[0]].value = plain[weigh[0]] = weigh[1];
      else if (!group)
        expect(attempt(reads[read % reads.length][0])).toEqual(
          attempt(reads[read % reads.length][1]),
        );
      else if (group !== 'fail')
        (group === 'batch' ? batch : transaction)(() => steps.forEach(run));
      else {
        const before = [[...array], [...plain]];
        try {
          transaction(() => {
            steps.forEach(run);
            throw FAILURE;
          });
        } catch (error) {
          if (error !== FAILURE) throw error;
        }
        [array, plain] = before;
      }
    };
    for (const step of steps) {
      const runsBefore = runs;
      run(step);
      if (step.group === 'fail') expect(runs).toBe(runsBefore);
      if (watched) expect(shown).toEqual(reads.map(([, expected]) => attempt(expected)));
      copies.forEach((copy, depth) => expect(copy).toEqual(recompute(depth)));
    }
    for (const [read, expected] of reads) expect(attempt(read)).toEqual(attempt(expected));
  };
  check(fc.property(items, chain, fc.array(step, { maxLength: 25, size: 'max' }), property), 300);
});

test('bounds on a list equals the box around its points, and is silent while that is the same', () => {
  check(
    fc.property(fc.array(listWrite), (writes) => {
      const [list, array] = [new StateList(), []];
      const toPoint = (n) => ({ x: n - 3, y: (n * 5) % 8 });
      const seen = seenBy(list.map(toPoint).pipe(bounds()));
      const expected = [undefined];
      for (const write of writes) {
        writeList(list, write);
        writeList(array, write);
        const [xs, ys] = ['x', 'y'].map((axis) => array.map((n) => toPoint(n)[axis]));
        const [x, y] = [Math.min(...xs), Math.min(...ys)];
        const box = array.length
          ? { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y }
          : undefined;
        if (JSON.stringify(box) !== JSON.stringify(expected.at(-1))) expected.push(box);
      }
      expect(seen).toEqual(expected);
    }),
  );
});

test('bounds rejects a bad point, and recovers when it is gone', () => {
  const path = new StateList([{ x: 1, y: 1 }]);
  const box = path.pipe(bounds());
  path.push(null);
  expect(() => box.value).toThrow('bounds() expects every point');
  path.pop();
  expect(box.value).toEqual({ x: 1, y: 1, width: 0, height: 0 });
});

test('a mapped item keeps its result through sorting, moves upstream and a long neglect', () => {
  const rows = [3, 1, 2].map((n) => ({ rank: state(n) }));
  const list = new StateList(rows);
  const view = list.sortBy((row) => row.rank.value).map((row) => ({ row }));
  const before = new Set(view);
  list.reverse();
  rows[0].rank.value = 0;
  expect(view.at(0).row).toBe(rows[0]);
  for (let i = 0; i < 5000; i++) (list.push(rows[0]), list.pop());
  expect(view.value.filter((result) => before.has(result))).toHaveLength(3);
});

test('an item that is removed, changed and added again is measured again', () => {
  const path = new StateList([{ x: 1, y: 1 }]);
  const box = path.pipe(bounds());
  box.peek();
  path.push(Object.assign(path.pop(), { x: 5 }));
  expect(box.value.x).toBe(5);
});

test('no callback runs for an item that came and went, or that left as its signal changed', () => {
  const list = new StateList([state(1)]);
  const read = jest.fn((item) => item.value);
  const seen = seenBy(list.map(read));
  batch(() => {
    list.push(state(2));
    list.get(0).value = 3;
    list.clear();
  });
  expect([seen, read.mock.calls.length]).toEqual([[[1], []], 1]);
});

test('a throwing callback fails the view and its subscribers, but not the list or the writer', () => {
  const list = new StateList(['1']);
  const parsed = list.map(JSON.parse);
  const [values, deltas] = [seenBy(parsed), seenBy(parsed.deltas)];
  list.push('{');
  const failure = { error: expect.objectContaining({ name: 'SyntaxError' }) };
  expect([values, deltas]).toEqual([[[1], failure], [failure]]);
  list.set(1, '2');
  expect(parsed.value).toEqual([1, 2]);
});

test('a callback that reads its own view gets a cycle error', () => {
  const view = new StateList([1]).map(() => view.length);
  expect(() => view.value).toThrow('Cycle');
});

test('a view may be made and read inside a derivation', () => {
  const list = new StateList([1, 2]);
  const seen = seenBy(derived(() => list.filter((n) => n % 2).length));
  list.push(3);
  expect(seen).toEqual([1, 2]);
});

test('sortBy orders keys of every kind, missing ones last, and rejects others', () => {
  const sorted = [false, true, 2n, new Date(5), 10, 'a', 'b', ['a'], ['a', 1], ['b', 0], NaN, null];
  const list = new StateList([...sorted.slice(0, -2).reverse(), NaN, null]);
  const view = list.sortBy((key) => key);
  expect(view.value).toEqual(sorted);
  list.push({});
  expect(() => view.value).toThrow('sortBy() expects each key');
});

test('a replaced item is one delta in a view, and an unchanged result is none', () => {
  const list = new StateList([1, 2, 3]);
  const seen = seenBy(list.map((n) => n % 10).deltas);
  list.set(1, 5);
  list.set(1, 15);
  expect(seen).toEqual([[{ index: 1, removed: [2], added: [5] }]]);
});

import fc from 'fast-check';
import {
  batch,
  BehaviorSubject,
  derived,
  effect,
  state,
  StateList,
  StateMap,
  StateSet,
  Subject,
  transaction,
} from 'rx-lockstep';
import {
  check,
  item,
  listWrite,
  mapWrite,
  seenBy,
  setWrite,
  writeKeyed,
  writeList,
} from './arbitraries';

const FAILURE = new Error('rolled back');

function failing(body) {
  try {
    transaction(() => {
      body();
      throw FAILURE;
    });
  } catch (error) {
    if (error !== FAILURE) throw error;
  }
}

/** One of everything. Its log has all that a subscriber, an effect or a reader was shown. */
function world(watched) {
  const [count, latest, events] = [state(0), new BehaviorSubject(0), new Subject()];
  const [list, map, set] = [
    new StateList([1, 2]),
    new StateMap([
      ['a', 1],
      [1, 0],
    ]),
    new StateSet([0, 1]),
  ];
  const view = list.filter((n) => n > count.value).sortBy((n) => -n);
  const reads = [
    () => (count.value % 2 ? list.get(1) : latest.value),
    () => [map.get('a'), map.has(NaN), map.size],
    () => [...map.keys()],
    () => [set.has(1), set.size],
    () => list.length,
    () => view.value,
    () => [...map.value, ...set.value],
  ].map((read) => derived(() => String(read())));
  const log = [];
  if (watched) {
    const sources = [count, latest, events, list, list.deltas, map.deltas, set.deltas, ...reads];
    log.push(...sources.map(seenBy));
    reads.forEach((signal, i) => effect(() => void log[i].push(signal.value)));
  }
  const actions = {
    count: (n) => count.next(n),
    latest: (n) => latest.next(n),
    event: (n) => events.next(n),
    list: (write) => writeList(list, write),
    map: (write) => writeKeyed(map, write),
    set: (write) => writeKeyed(set, write),
    read: (n) => reads[n % reads.length].value,
  };
  return {
    actions,
    report: () => [
      log,
      reads.map((signal) => signal.value),
      [...list],
      [...map],
      [...set],
      count.value,
      latest.value,
    ],
  };
}

const { step } = fc.letrec((tie) => ({
  step: fc.oneof(
    { maxDepth: 4 },
    fc.tuple(fc.constantFrom('count', 'latest', 'event', 'read', 'read'), item),
    fc.tuple(fc.constant('list'), listWrite),
    fc.tuple(fc.constant('map'), mapWrite),
    fc.tuple(fc.constant('set'), setWrite),
    fc.tuple(fc.constant('read'), item),
    {
      weight: 3,
      arbitrary: fc.tuple(
        fc.constantFrom('commit', 'fail'),
        fc.array(tie('step'), { maxLength: 6 }),
      ),
    },
  ),
}));

test.each([
  ['watched', true],
  ['unwatched', false],
])('a failed transaction, nested or not, equals not having run it (%s)', (_, watched) => {
  check(
    fc.property(fc.array(step, { maxLength: 15, size: 'max' }), (steps) => {
      const [tried, spared] = [
        { commit: transaction, fail: failing },
        { commit: batch, fail: () => {} },
      ].map((groups) => {
        const { actions, report } = world(watched);
        const run = ([name, argument]) =>
          name in groups ? groups[name](() => argument.forEach(run)) : actions[name](argument);
        steps.forEach(run);
        return report();
      });
      expect(tried).toEqual(spared);
    }),
    400,
  );
});

test('snapshots and mapped results are the same objects afterwards, with no further call', () => {
  const list = new StateList([1, 2]);
  const wrap = jest.fn((n) => ({ n }));
  const view = list.map(wrap);
  const [items, results] = [list.value, view.value];
  failing(() => {
    list.replace([3]);
    expect([list.value, view.value]).toEqual([[3], [{ n: 3 }]]);
  });
  expect(list.value).toBe(items);
  expect(view.value).toBe(results);
  expect(wrap).toHaveBeenCalledTimes(3);
});

test('a transaction longer than the chain of edits is taken back', () => {
  const list = new StateList([1]);
  const view = list.map((n) => -n);
  const seen = seenBy(view.deltas);
  failing(() => {
    for (let i = 0; i < 3000; i++) (list.set(0, i), view.peek());
  });
  list.push(2);
  expect(seen).toEqual([[{ index: 1, removed: [], added: [-2] }]]);
});

test('a loop over a map visits each key once, though its deletions fail', () => {
  const map = new StateMap([
    ['a', 1],
    ['b', 2],
  ]);
  const visited = [];
  for (const key of map.keys()) {
    if (visited.push(key) > 2) break;
    failing(() => map.delete(key));
  }
  expect(visited).toEqual(['a', 'b']);
});

test('a collection made in a failed transaction keeps its first items', () => {
  let made;
  failing(() => {
    made = [new StateList([1]), new StateSet([1])];
    made.forEach((collection) => collection.clear());
  });
  expect(made.map((collection) => [...collection])).toEqual([[1], [1]]);
});

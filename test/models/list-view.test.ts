import fc from 'fast-check';
import { batch, effect, listView, model, scope, state, StateList } from 'rx-lockstep';
import { settings } from './graphs';
import { fails, groups, seenBy, valuesOf } from './support';

const edit = fc.record({ kind: fc.nat(10), a: fc.nat(8), b: fc.nat(8) });
const { step } = fc.letrec<any>((tie) => ({
  step: fc.oneof(
    { maxDepth: 2 },
    edit,
    fc.record({
      group: fc.constantFrom('batch', 'commit', 'fail'),
      steps: fc.array(tie('step'), { maxLength: 6 }),
    }),
  ),
}));

/** What `Map.groupBy` gives, as pairs of ids. */
function groupsOf(cards) {
  const keys = [...new Set(cards.map(({ column }) => column))];
  return keys.map((key) => [key, cards.filter(({ column }) => column === key).map(({ id }) => id)]);
}

test('views of an array equal plain code, and an item owns one row while it is there', () => {
  const sessions = fc.tuple(fc.array(step, { maxLength: 25 }), fc.boolean());
  const property = fc.property(sessions, ([steps, readsInside]) => {
    let ids = 0;
    const card = (column) => ({ id: ids++, column: column % 3 });
    const m = model({ cards: [0, 1, 2, 0].map(card) });
    const idsOf = (cards) => [...cards].map(({ id }) => id);
    const list = listView(() => m.cards);
    const columns = list.groupBy(({ column }) => column);
    const unwatched = list.groupBy(({ column }) => column);
    const shown = (grouped) => [...grouped].map(([key, cards]) => [key, idsOf(cards)]);
    const [starts, live] = [[], new Set()];
    const screen = scope(() =>
      list
        .map(({ id }) => effect(() => (starts.push(id), live.add(id), () => live.delete(id))))
        .peek(),
    );
    let seen;
    effect(() => void (seen = [shown(columns), columns.size, columns.has(1)]));
    const second = columns.get(2);
    const copy = [...second];
    second.deltas.subscribe((deltas) => {
      for (const { index, removed, added } of deltas) copy.splice(index, removed.length, ...added);
    });

    const perform = ({ kind, a, b }) => {
      const { cards } = m;
      const [i, j] = [a % cards.length, b % cards.length];
      if (kind < 2 || cards.length === 0) cards.splice(a, 0, card(b));
      else if (kind === 2) cards.splice(i, b % 3);
      else if (kind === 3) batch(() => cards.splice(j, 0, ...cards.splice(i, 1)));
      else if (kind === 4) batch(() => ([cards[i], cards[j]] = [cards[j], cards[i]]));
      else if (kind === 5) cards.sort((x, y) => x.column - y.column);
      else if (kind === 6) m.cards = cards.filter((_, index) => index !== i).reverse();
      else if (kind === 7) cards[i] = card(b);
      else if (kind === 8) cards[cards.length] = card(b);
      else cards[i].column = b % 3;
      if (readsInside) expect(shown(unwatched)).toEqual(groupsOf(m.cards));
    };
    const run = (step) =>
      step.group ? groups[step.group](() => step.steps.forEach(run)) : perform(step);
    for (const step of steps) {
      run(step);
      const wanted = groupsOf(m.cards);
      expect(idsOf(list)).toEqual(idsOf(m.cards));
      expect(seen).toEqual([wanted, wanted.length, wanted.some(([key]) => key === 1)]);
      expect(idsOf(copy)).toEqual(idsOf(m.cards.filter(({ column }) => column === 2)));
      expect([...live].sort()).toEqual(idsOf(m.cards).sort());
    }
    expect(shown(unwatched)).toEqual(groupsOf(m.cards));
    expect(starts).toEqual([...new Set(starts)]);
    screen.unsubscribe();
    expect(live.size).toBe(0);
  });
  fc.assert(property, { ...settings, numRuns: 2 * settings.numRuns });
});

test('a view that falls far behind catches up, and a hole is undefined', () => {
  const numbers = model(Array.from({ length: 1000 }, (_, i) => i));
  const view = listView(numbers).map((n) => n);
  for (const writes of [0, 400, 9000]) {
    for (let i = 0; i < writes; i++) numbers.splice((i * 37) % 990, i % 3, -i);
    expect(view.value).toEqual([...numbers]);
  }
  numbers.length = 1;
  numbers[2] = 2;
  expect(view.slice(1)).toEqual([undefined, 2]);
});

test('a group wakes only for its own items, and is one view while it comes and goes', () => {
  const cards = model([{ column: 'todo' }, { column: 'todo' }]);
  const columns = listView(cards).groupBy(({ column }) => column);
  const done = columns.get('done');
  const [sizes, keys] = [seenBy(() => done.length), valuesOf(columns)];
  cards.push({ column: 'todo' });
  cards[1].column = 'done';
  fails(() => ((cards[1].column = 'todo'), done.length));
  cards.splice(1, 1);
  expect(sizes).toEqual([0, 1, 0]);
  expect(keys.map((map) => [...map.keys()].join())).toEqual(['todo', 'todo,done', 'todo']);
  expect(columns.get('done')).toBe(done);
});

test('a key that throws fails every group until it recovers', () => {
  const text = state('1');
  const numbers = new StateList([text]).groupBy((item) => JSON.parse(item.value));
  const ones = numbers.get(1);
  expect(ones.length).toBe(1);
  text.value = '{';
  expect(() => ones.length).toThrow(SyntaxError);
  text.value = '2';
  expect([ones.length, [...numbers.keys()]]).toEqual([0, [2]]);
});

test('an item of a StateList that is moved keeps its result', () => {
  const list = new StateList(['a', 'b', 'c']);
  const upper = jest.fn((text) => text.toUpperCase());
  const seen = valuesOf(list.map(upper));
  list.move(0, 2).move(1, 1);
  fails(() => list.move(2, 0));
  expect([seen.map((items) => items.join('')), upper.mock.calls.length]).toEqual([
    ['ABC', 'BCA'],
    3,
  ]);
  expect(() => list.move(0, 3)).toThrow('move() expects a whole number from 0 to 2');
});

test('bad input is refused', () => {
  expect(() => listView([1])).toThrow('listView() expects an array that was read from a model');
  expect(() => listView(model({}) as any)).toThrow('listView() expects an array');
  expect(() => listView(() => null).length).toThrow('its function to return an array');
});

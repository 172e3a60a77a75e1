import fc from 'fast-check';
import { batch, derived, effect, StateList, StateMap, Subject } from 'rx-lockstep';
import { changes, combineLatest, fold, merge, withLatestFrom } from 'rx-lockstep/operators';
import { map } from 'rxjs';
import { check, listWrite, replica, seenBy, writeList } from './arbitraries';

const growth = (deltas) => deltas.reduce((n, d) => n + d.added.length - d.removed.length, 0);

test('a list, its views and their deltas agree in every callback, while subscribers write', () => {
  const reactions = fc.array(fc.tuple(fc.nat(3), fc.boolean(), listWrite), { maxLength: 8 });
  check(
    fc.property(fc.array(listWrite), reactions, (writes, reactions) => {
      const list = new StateList();
      const odd = list.filter((n) => n % 2);
      const sum = odd.aggregate(
        (n) => n,
        (a, b) => a + b,
        0,
      );
      const pending = [...reactions];
      const pairs = [];
      const react = (who, told, view) => {
        const expected = list.value.filter((n) => n % 2);
        pairs.push([
          [[...told], odd.value, sum.value],
          [view.value, expected, expected.reduce((a, b) => a + b, 0)],
        ]);
        if (pending[0]?.[0] !== who) return;
        const [, batched, write] = pending.shift();
        if (batched) batch(() => writeList(list, write));
        else writeList(list, write);
      };
      const copies = [list, odd, list].map((view, who) => {
        const copy = [];
        view.deltas.subscribe((deltas) => {
          for (const { index, removed, added } of deltas)
            copy.splice(index, removed.length, ...added);
          react(who, copy, view);
        });
        return copy;
      });
      odd.subscribe((items) => react(3, items, odd));
      for (const write of writes) writeList(list, write);
      for (const [seen, expected] of pairs) expect(seen).toEqual(expected);
      expect(copies).toEqual([list.value, odd.value, list.value]);
    }),
  );
});

test('joins of deltas, views and sizes fire once a write or batch, settled', () => {
  const list = new StateList();
  const odd = list.filter((n) => n % 2);
  const size = derived(() => list.length);
  const combined = seenBy(combineLatest([list.deltas, size, odd], (d, n, o) => [growth(d), n, o]));
  const sampled = seenBy(odd.deltas.pipe(map(growth), withLatestFrom(size)));
  const counted = list.deltas.pipe(fold((n, deltas) => n + growth(deltas), 0));
  const gaps = [];
  effect(() => void gaps.push(counted.value - list.length));
  list.push(1);
  batch(() => (list.push(2), list.push(3)));
  expect(combined).toEqual([
    [1, 1, [1]],
    [2, 3, [1, 3]],
  ]);
  expect(sampled).toEqual([
    [1, 1],
    [1, 3],
  ]);
  expect(gaps).toEqual([0, 0, 0]);
});

test('the parts of one write reach merge in argument order', () => {
  const scores = new StateMap();
  const parts = {
    size: derived(() => scores.size).pipe(changes()),
    deltas: scores.deltas,
    key: derived(() => scores.get('a')).pipe(changes()),
  };
  const seen = seenBy(merge(...Object.entries(parts).map(([name, s]) => s.pipe(map(() => name)))));
  scores.set('a', 1);
  expect(seen).toEqual(['size', 'deltas', 'key']);
});

test('a write made by hand in a subscriber keeps its place, on every event', () => {
  const [clicks, list] = [new Subject(), new StateList()];
  const seen = seenBy(clicks.pipe(withLatestFrom(derived(() => list.length))));
  clicks.subscribe((n) => list.push(n));
  [1, 2, 3].forEach((n) => clicks.next(n));
  expect(seen).toEqual([
    [1, 0],
    [2, 1],
    [3, 2],
  ]);
});

test('deltas have no replay, and start at the moment of subscribing, in a batch too', () => {
  const list = new StateList([1]);
  const view = list.map((n) => -n);
  const early = replica(view);
  const late = batch(() => {
    list.push(2);
    const seen = [seenBy(list.deltas), seenBy(view.deltas)];
    list.push(3);
    return seen;
  });
  expect(late).toEqual([3, -3].map((n) => [[{ index: 2, removed: [], added: [n] }]]));
  expect(early).toEqual([-1, -2, -3]);
});

import { derived, effect, state, StateList, StateMap } from 'rx-lockstep';
import { bounds } from 'rx-lockstep/operators';
import { collectGarbage } from '../support/gc';

const SIZE = 2 ** 13;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function counter() {
  let calls = 0;
  return {
    counted:
      (fn) =>
      (...args) => (calls++, fn(...args)),
    callsIn(work) {
      calls = 0;
      work();
      return calls;
    },
  };
}

describe('calls', () => {
  test.each(['map', 'filter', 'sortBy'])(
    '%s calls back once for an append, and never for a removal',
    (method) => {
      const { counted, callsIn } = counter();
      const list = new StateList(times(SIZE, (i) => i));
      expect(callsIn(() => list[method](counted((n) => n % 7)).deltas.subscribe())).toBe(SIZE);
      expect(callsIn(() => list.push(1))).toBe(1);
      expect(callsIn(() => (list.splice(SIZE / 2, 1), list.shift(), list.reverse()))).toBe(0);
    },
  );

  test.each(['map', 'filter', 'sortBy'])(
    '%s calls back only for the item whose signal changed',
    (method) => {
      const { counted, callsIn } = counter();
      const list = new StateList(times(SIZE, state));
      list[method](counted((item) => item.value)).deltas.subscribe();
      expect(callsIn(() => list.get(100).next(0))).toBe(1);
    },
  );

  test('aggregate combines O(log n) times for an append or a removal', () => {
    const { counted, callsIn } = counter();
    const list = new StateList(times(SIZE, () => 1));
    const total = list.aggregate(
      counted((n) => n),
      counted((a, b) => a + b),
      0,
    );
    total.subscribe();
    const costs = times(300, (i) => [
      callsIn(() => list.push(2)),
      callsIn(() => list.splice(i * 25, 1)),
    ]);
    expect(Math.max(...costs.flat())).toBeLessThan(8 * Math.log2(SIZE));
    expect(total.value).toBe(SIZE + 300);
  });

  test('bounds reads only the new point, and none when an outermost point is removed', () => {
    const { counted, callsIn } = counter();
    const point = (x) => Object.defineProperty({ y: 0 }, 'x', { get: counted(() => x) });
    const path = new StateList(times(SIZE, point));
    const box = path.pipe(bounds());
    box.subscribe();
    expect(callsIn(() => path.push(point(-5)))).toBe(1);
    expect(callsIn(() => (path.pop(), path.shift()))).toBe(0);
    expect(box.value).toEqual({ x: 1, y: 0, width: SIZE - 2, height: 0 });
  });

  test('an unwatched view does nothing until it is read, and then only what is new', () => {
    const { counted, callsIn } = counter();
    const list = new StateList(times(SIZE, (i) => i));
    const view = list.map(counted((n) => n));
    view.peek();
    expect(callsIn(() => list.push(1, 2))).toBe(0);
    expect(callsIn(() => view.length)).toBe(2);
  });
});

describe('memory', () => {
  const alive = async (refs) => (await collectGarbage(), refs.filter((ref) => ref.deref()).length);

  test('a view that is no longer watched is collected, though its list and signals live', async () => {
    const [list, limit] = [new StateList([1, 2]), state(1)];
    const refs = ['map', 'filter', 'sortBy'].map((method) => {
      const callback = (n) => n > limit.value;
      const view = list[method](callback);
      [view, view.deltas].forEach((source) => source.subscribe().unsubscribe());
      return new WeakRef(callback);
    });
    expect(await alive(refs)).toBe(0);
    expect([list.length, limit.value]).toEqual([2, 1]);
  });

  test('a view that is never read again holds no passing items, and a bounded chain of edits', async () => {
    const list = new StateList([0]);
    const view = list.map((n) => n);
    view.peek();
    const [items, edits] = [[], []];
    for (let i = 0; i < 10_000; i++) {
      list.push({});
      edits.push(new WeakRef(list.origin.sequence.latest));
      items.push(new WeakRef(list.pop()));
    }
    expect(await alive(items)).toBe(0);
    expect(await alive(edits)).toBeLessThan(1100);
    expect(view.value).toEqual([0]);
  });

  test('keys that nobody watches any more are let go', async () => {
    const map = new StateMap();
    const refs = times(3000, (i) => {
      const key = {};
      if (i % 3 === 0) map.set(key, i);
      if (i % 2) effect(() => void map.get(key)).unsubscribe();
      else derived(() => map.has(key)).peek();
      map.delete(key);
      return new WeakRef(key);
    });
    expect(await alive(refs)).toBeLessThan(150);
    expect(map.size).toBe(0);
  });
});

import { deepStrictEqual } from 'node:assert';
import {
  applyPatches,
  derived,
  effect,
  frozenSnapshot,
  model,
  patches,
  snapshot,
  StateList,
  StateMap,
  trackable,
  undoable,
} from 'rx-lockstep';
import { collectGarbage } from '../support/gc';
import { fails, seenBy, valuesOf } from './support';

describe('Maps and Sets', () => {
  test('a reader wakes only for what it read', () => {
    const m = model({ map: new Map([['a', { n: 1 }]]), tags: new Set<string>() });
    const seen = [
      () => m.map.get('a')?.n,
      () => m.map.has('b'),
      () => m.map.size,
      () => [...m.map.keys()].join(''),
      () => m.tags.has('x'),
    ].map(seenBy);
    m.map.get('a').n++;
    m.map.set('b', { n: 0 }).set('b', { n: 1 });
    m.tags.add('y').add('x').add('x');
    m.map.clear();
    expect(seen).toEqual([
      [1, 2, undefined],
      [false, true, false],
      [1, 2, 0],
      ['a', 'ab', ''],
      [false, true],
    ]);
  });

  test('it stays the object that other code holds, and writes through that count too', () => {
    const tags = new Set(['a']);
    const m = model({ tags });
    const sizes = seenBy(() => m.tags.size);
    tags.add('b');
    expect(m.tags).toBe(tags);
    expect(sizes).toEqual([1, 2]);
    deepStrictEqual(tags, new Set(['a', 'b']));
    expect([...structuredClone(m.tags)]).toEqual(['a', 'b']);
    expect(Set.prototype.has.call(m.tags, 'b')).toBe(true);
  });

  test('an object is found by its proxy and by itself', () => {
    const item = { n: 1 };
    const m = model<any>({ item });
    m.chosen = new Set([m.item]);
    m.notes = new Map([[item, 'note']]);
    for (const key of [item, m.item]) {
      expect([m.chosen.add(key).size, m.notes.get(key)]).toEqual([1, 'note']);
    }
    m.notes.forEach((_, key, map) =>
      expect([key === m.item, map === m.notes]).toEqual([true, true]),
    );
    const copy = snapshot(m);
    expect([copy.chosen.has(copy.item), copy.notes.get(copy.item)]).toEqual([true, 'note']);
  });

  test('a loop meets each key once, though transactions in it fail', () => {
    const set = model(new Set([1, 2, 3]));
    const met = [];
    for (const n of set) {
      if (met.push(n) > 9) break;
      fails(() => (set.delete(n), set.delete(1)));
      if (n === 1) set.add(4);
    }
    expect([met, [...set]]).toEqual([
      [1, 2, 3, 4],
      [1, 2, 3, 4],
    ]);
  });

  test('one with methods of its own, and a lookalike, are held by reference', () => {
    const held = [new StateMap([[1, 2]]).value, new Proxy(new Map(), {})];
    const copy = snapshot(model([...held]));
    held.forEach((item, i) => expect(copy[i] === item).toBe(true));
  });
});

describe('a class that opts in', () => {
  class Shape {
    size = 1;
    get area() {
      return this.size ** 2;
    }
    set area(area) {
      this.size = 0;
      this.size = Math.sqrt(area);
    }
    grow() {
      this.size++;
    }
  }
  class Square extends trackable(Shape) {}

  test('is tracked, patched, copied and taken back, and so are its subclasses', () => {
    const m = model({ shape: new Square() });
    const replica = snapshot(m);
    patches(m).subscribe((changes) => applyPatches(replica, changes));
    const areas = seenBy(() => m.shape.area);
    const history = undoable(m);
    m.shape.grow();
    m.shape.area = 9;
    fails(() => m.shape.grow());
    history.undo();
    expect(areas).toEqual([1, 4, 9, 4]);
    for (const copy of [replica, frozenSnapshot(m)]) {
      expect([copy.shape instanceof Square, copy.shape.area]).toEqual([true, 4]);
      expect(Object.keys(copy.shape)).toEqual(['size']);
    }
  });

  test('what cannot work behind a proxy is refused', () => {
    class Secret {
      #n = 0;
      read = () => this.#n;
    }
    expect(() => trackable(class Heir extends Secret {})).toThrow(/Heir: .*#private/);
    expect(() => trackable(class Day extends Date {})).toThrow('the built-in Date');
    expect(() => trackable(Object)).toThrow('the built-in Object');
    expect(() => trackable(StateList)).toThrow('tracks itself');
    expect(() => trackable({} as any)).toThrow('trackable() expects a class');
  });
});

describe.each<[string, (object) => any]>([
  ['snapshot', snapshot],
  ['frozenSnapshot', frozenSnapshot],
])('%s', (_, copyOf) => {
  test.each<[string, (item) => unknown, (box) => unknown]>([
    ['a frozen object', (item) => Object.freeze({ item }), (box) => box.item],
    ['a sealed array', (item) => Object.seal([item]), (box) => box[0]],
    ['a Set', (item) => new Set([item]), (box) => [...box][0]],
    [
      'the key of a frozen Map',
      (item) => Object.freeze(new Map([[item, 1]])),
      (box) => [...box.keys()][0],
    ],
    [
      'a Set in a frozen object',
      (item) => Object.freeze({ a: [new Set([item])] }),
      (box) => [...box.a[0]][0],
    ],
  ])('copies an item inside %s', (_, box, unbox) => {
    const m = model<any>({ item: { n: 1 } });
    m.box = box(m.item);
    const copies = seenBy(() => copyOf(m));
    m.item.n = 2;
    expect(copies.map((copy) => unbox(copy.box))).toEqual([{ n: 1 }, { n: 2 }]);
    for (const copy of copies) expect(unbox(copy.box)).toBe(copy.item);
    expect(() => structuredClone(copies)).not.toThrow();
  });

  test('keeps frozen data that has no item by reference, and copies a chain of 20,000', () => {
    const table = Object.freeze({ rows: [{}] });
    let chain: any = { table };
    for (let i = 0; i < 20_000; i++) chain = { next: chain };
    let copy = copyOf(model(chain));
    while (copy.next) copy = copy.next;
    expect(copy.table).toBe(table);
    expect(Object.isFrozen(table.rows)).toBe(false);
  });
});

describe('frozenSnapshot', () => {
  test('shares what did not change, and cannot be changed; snapshot stays a free copy', () => {
    const m = model({ rows: [{ n: 0 }, { n: 0 }], tags: new Set(['a']) });
    const first: any = frozenSnapshot(m);
    snapshot(m).rows.pop();
    expect(frozenSnapshot(m)).toBe(first);
    m.rows[1].n++;
    m.rows.reverse();
    const second = frozenSnapshot(m);
    expect([second.rows[1] === first.rows[0], second.tags === first.tags]).toEqual([true, true]);
    expect([second.rows[0], first.rows[1]]).toEqual([{ n: 1 }, { n: 0 }]);
    expect(frozenSnapshot(m.rows[0])).toBe(second.rows[0]);
    expect(() => first.rows.pop()).toThrow(TypeError);
    expect(() => first.tags.add('b')).toThrow('read-only');
    expect(() => frozenSnapshot({})).toThrow('frozenSnapshot() expects a result of model()');
  });

  test('a part that has left is collected, though it shares an object with the model', async () => {
    const m = model<any>({ shared: {} });
    effect(() => frozenSnapshot(m));
    const ref = (() => {
      const part = { shared: m.shared };
      m.part = part;
      return new WeakRef(part);
    })();
    delete m.part;
    await collectGarbage();
    expect(ref.deref()).toBeUndefined();
  });
});

describe('an array of a billion holes', () => {
  test('is cut, copied, patched, taken back and undone by its items', () => {
    const list = model<any[]>([0]);
    const replica = snapshot(list);
    patches(list).subscribe((changes) => applyPatches(replica, changes));
    const history = undoable(list);
    const keys = seenBy(() => Object.keys(frozenSnapshot(list)).join());
    list[1e9] = { n: 1 };
    fails(() => (list.length = 0));
    list.shift();
    list[1e9 - 1].n++;
    list.length = 0;
    history.undo();
    expect([replica.length, replica[1e9 - 1]]).toEqual([1e9, { n: 2 }]);
    expect(list.splice(5)[1e9 - 6]).toEqual({ n: 2 });
    while (history.undo());
    expect([list, replica]).toEqual([[0], [0]]);
    expect(keys.slice(0, 4)).toEqual(['0', '0,1000000000', '999999999', '999999999']);
  });

  test('is cut when nobody follows it', () => {
    const list = model([]);
    list[1e9] = 1;
    list.length = 0;
    expect(Object.keys(list)).toEqual([]);
  });
});

describe('a proxy around a model', () => {
  test.each<[string, (list) => unknown]>([
    ['push', (list) => list.push(4, 5)],
    ['pop', (list) => list.pop()],
    ['shift', (list) => list.shift()],
    ['unshift', (list) => list.unshift(0)],
    ['splice', (list) => list.splice(0, 2, 9)],
    ['sort', (list) => list.sort().length],
    ['a shorter length', (list) => (list.length = 1)],
    ['a longer length', (list) => (list.length = 5)],
    ['a defined length', (list) => Object.defineProperty(list, 'length', { value: 1 }).length],
  ])('takes %s, as one turn that tracks nothing', (_, change) => {
    const [list, plain] = [model([3, 1, 2]), [3, 1, 2]];
    const seen = seenBy(() => list.join());
    const results = seenBy(() => change(new Proxy(list, {})));
    expect(results).toEqual([change(plain)]);
    expect(seen).toEqual(['3,1,2', plain.join()]);
  });

  test('takes __proto__ for data', () => {
    const m = model<any>({});
    new Proxy(m, {}).__proto__ = { admin: true };
    expect([m.admin, Object.keys(m)]).toEqual([undefined, ['__proto__']]);
  });
});

describe.each<[string, (items: number[]) => any, (list) => number]>([
  ['a model', model, (list) => list[0]],
  ['a StateList', (items) => new StateList(items), (list) => list.get(0)],
])('what is read from %s that the reader has sorted', (_, listOf, first) => {
  test('stays right in a derivation, watched or not, and in an effect', () => {
    const lists = [0, 1, 2, 3].map(() => listOf([3, 1, 2]));
    const least = derived(() => first(lists[0].sort()));
    const watched = valuesOf(derived(() => first(lists[1].sort())));
    const sorted = derived(() => lists[2].sort());
    const seen = [seenBy(() => first(sorted.value)), seenBy(() => first(lists[3].sort()))];
    expect(least.value).toBe(1);
    for (const list of lists) list.push(0);
    expect([least.value, watched]).toEqual([0, [1, 0]]);
    expect(seen.map((values) => values.at(-1))).toEqual([0, 0]);
  });

  test('an effect that only sorts does not depend on the list', () => {
    const list = listOf([2, 1]);
    effect(() => void list.sort());
    list.push(0);
    expect([...list]).toEqual([1, 2, 0]);
  });
});

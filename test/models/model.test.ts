import {
  batch,
  derived,
  effect,
  model,
  patches,
  snapshot,
  state,
  transaction,
  Subject,
} from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';
import { collectGarbage } from '../support/gc';
import { fails, seenBy, valuesOf } from './support';

describe('model', () => {
  test('a reader follows a path through replaced parents, and ignores siblings', () => {
    const house = model({ floors: [{ door: { open: false, color: 'red' } }] });
    const seen = seenBy(() => house.floors[0].door.open);
    const old = house.floors[0].door;
    old.color = 'blue';
    old.open = true;
    house.floors[0] = { door: { open: false, color: 'red' } };
    old.open = false;
    expect(seen).toEqual([false, true, false]);
  });

  test('an object has one proxy, whichever way it is reached', () => {
    const item = { n: 1 };
    const m = model({ list: [item], chosen: item });
    expect(m.chosen).toBe(m.list[0]);
    expect(model(item)).toBe(m.chosen);
    expect(model(m)).toBe(m);
    expect(Object.getOwnPropertyDescriptor(m, 'chosen').value).toBe(m.chosen);
    for (let pass = 0; pass < 2; pass++) {
      expect([m.list.indexOf(item), m.list.lastIndexOf(m.chosen)]).toEqual([0, 0]);
      m.list = m.list.filter(() => true);
    }
  });

  test('listing keys and asking for one ignore values', () => {
    const m = model<any>({ a: 1 });
    const keys = seenBy(() => Object.keys(m).join());
    const has = seenBy(() => 'b' in m);
    m.a = 2;
    m.b = undefined;
    m.b = 3;
    delete m.a;
    delete m.absent;
    expect(keys).toEqual(['a', 'a,b', 'b']);
    expect(has).toEqual([false, true]);
  });

  test('getters are tracked, and a setter is one turn', () => {
    const m = model({
      first: 'a',
      last: 'b',
      get full() {
        return `${this.first} ${this.last}`;
      },
      set full(text) {
        [this.first, this.last] = text.split(' ');
      },
      get size() {
        return 1;
      },
    });
    const seen = seenBy(() => m.full);
    const copy = snapshot(m);
    m.full = 'c d';
    expect(seen).toEqual(['a b', 'c d']);
    expect(copy.full).toBe('a b');
    expect(() => ((m as any).size = 2)).toThrow(TypeError);
  });

  test('frozen objects, Dates, subclasses of Map and class instances are held by reference', () => {
    class Counter {
      #n = 1;
      get n() {
        return this.#n;
      }
    }
    class Stack extends Array {}
    const held = [
      Object.freeze({ inner: {} }),
      new Date(0),
      new (class Cache extends Map {})(),
      Object.freeze(new Map()),
      new Counter(),
      new Stack(),
      state(1),
    ];
    const m = model({ held: [...held] });
    held.forEach((item, i) => {
      expect(m.held[i]).toBe(item);
      expect(snapshot(m).held[i]).toBe(item);
    });
    const seen = seenBy(() => m.held[1]);
    m.held[1] = new Date(1);
    expect(seen.map(Number)).toEqual([0, 1]);
  });

  test('a property that can never change is held by reference', () => {
    const inner = {};
    const m = model<any>(Object.defineProperty({}, 'inner', { value: inner }));
    expect(m.inner).toBe(inner);
    expect(() => (m.inner = 1)).toThrow(TypeError);
    expect(() => delete m.inner).toThrow(TypeError);
  });

  test('a write to an original that was frozen later fails, and makes no patch', () => {
    const [object, array] = [{ n: 1 }, [1]];
    const m = model<any>({ object, array });
    const log = valuesOf(patches(m));
    [object, array].forEach(Object.freeze);
    expect(() => (m.object.n = 2)).toThrow(TypeError);
    expect(() => (m.object.other = 2)).toThrow(TypeError);
    expect(() => m.array.push(2)).toThrow(/frozen or sealed. Replace it/);
    m.object = 0;
    expect(log.flat().map(({ path }) => path)).toEqual([['object']]);
  });

  test('the original object shows no trace of the model', () => {
    const raw = { list: [{ n: 1 }] };
    model(raw).list[0].n = 2;
    expect([Reflect.ownKeys(raw), Reflect.ownKeys(raw.list)]).toEqual([['list'], ['0', 'length']]);
    expect(JSON.stringify(structuredClone(raw))).toBe('{"list":[{"n":2}]}');
  });

  test('__proto__ is only data', () => {
    const m = model<any>({});
    expect([m.__proto__, '__proto__' in m]).toEqual([undefined, false]);
    m.__proto__ = { admin: true };
    for (const object of [m, snapshot(m)]) {
      expect(object.admin).toBeUndefined();
      expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
      expect(JSON.stringify(object)).toBe('{"__proto__":{"admin":true}}');
    }
  });

  test('a write to an object that inherits from a model stays on that object', () => {
    const m = model({ n: 1 });
    const heir = Object.create(m);
    heir.n = 2;
    expect([m.n, heir.n]).toEqual([1, 2]);
  });

  test('an effect that pushes does not depend on the array', () => {
    const list = model([]);
    const n = state(1);
    effect(() => void list.push(n.value));
    list.push('x');
    n.value = 2;
    expect(list).toEqual([1, 'x', 2]);
  });

  test('callbacks and iterators get tracked items', () => {
    const list = model([{ n: 1 }, { n: 2 }]);
    const sums = [
      seenBy(() => list.reduce((a, b) => ({ n: a.n + b.n })).n),
      seenBy(() => list.reduceRight((sum, { n }) => sum + n, 0)),
      seenBy(() => [...list.values()].reduce((sum, { n }) => sum + n, 0)),
      seenBy(() => list.filter(Boolean).reduce((sum, { n }) => sum + n, 0)),
    ];
    const found = seenBy(() => list.find(({ n }) => n > 0).n);
    list[1].n = 5;
    list[0].n = 2;
    for (const seen of sums) expect(seen).toEqual([3, 6, 7]);
    expect(found).toEqual([1, 2]);
    list.forEach((_, __, array) => expect(array).toBe(list));
  });

  test('a comparator that throws leaves the array alone', () => {
    const list = model([3, 2, 1]);
    let calls = 0;
    expect(() => list.sort((a, b) => (calls++ ? a.nothing.here : a - b))).toThrow(TypeError);
    expect(list).toEqual([3, 2, 1]);
  });

  test('long arrays and deep chains overflow nothing', () => {
    const list = model(Array.from({ length: 200_000 }, (_, i) => i));
    expect(list.reverse()[0]).toBe(199_999);
    let chain: any = { n: 0 };
    const last = model(chain);
    for (let i = 0; i < 20_000; i++) chain = { next: chain };
    const log = valuesOf(patches(model(chain)));
    last.n = 1;
    delete model(chain).next;
    last.n = 2;
    expect(log.map(([{ path }]) => path.length)).toEqual([20_001, 1]);
  });

  test('readers of absent keys stay right while thousands of keys come and go', () => {
    const m = model({});
    const unwatched = derived(() => m['late']);
    const watched = seenBy(() => m['later']);
    expect(unwatched.value).toBeUndefined();
    const key = state(0);
    effect(() => void m[key.value]);
    for (let i = 0; i < 2000; i++) key.value = i;
    Object.assign(m, { late: 1, later: 2 });
    expect([unwatched.value, watched]).toEqual([1, [undefined, 2]]);
  });

  test('an effect made in a failed transaction sees the rollback', () => {
    const m = model<any>({ a: 1 });
    let seen;
    fails(() => {
      m.b = 2;
      seen = [seenBy(() => m.b), seenBy(() => Object.keys(m).join()), seenBy(() => snapshot(m))];
    });
    expect(seen.map((values) => values.at(-1))).toEqual([undefined, 'a', { a: 1 }]);
  });

  test('a write made by a subscriber is settled from its second time on', () => {
    const source = new Subject<number>();
    const m = model({ n: 0 });
    const seen = valuesOf(combineLatest([source, derived(() => m.n)]));
    source.subscribe((n) => (m.n = n));
    source.next(1);
    seen.length = 0;
    source.next(2);
    expect(seen).toEqual([[2, 2]]);
  });

  test('bad input is refused with a cure, and the next write works', () => {
    const m = model({ list: [1] });
    expect(() => model(1 as any)).toThrow(
      'model() expects a plain object or an array, but got number',
    );
    expect(() => model(new Date())).toThrow(/property\(\)/);
    expect(() => model(Object.freeze({}))).toThrow(/frozen/);
    expect(() => snapshot({})).toThrow(/snapshot\(\) expects a result of model/);
    expect(() => patches(null)).toThrow(/patches\(\) expects a result of model/);
    expect(() => snapshot(undefined)).toThrow(/snapshot\(\) expects a result of model/);
    expect(() => Object.freeze(m)).toThrow(/snapshot/);
    expect(() => Object.setPrototypeOf(m, null)).toThrow(/prototype/);
    expect(() => Object.defineProperty(m, 'x', { get: () => 1 })).toThrow(/"x" as an accessor/);
    expect(() => (m.list.length = -1)).toThrow(RangeError);
    m.list.push(2);
    expect(snapshot(m)).toEqual({ list: [1, 2] });
  });
});

describe('patches', () => {
  test('a batch is one array, whose values are copies as of each change', () => {
    const m = model<any>({ a: 1, list: [1, 2] });
    const log = valuesOf(patches(m));
    batch(() => {
      m.b = { n: 1 };
      m.b.n = 2;
      delete m.a;
      m.list.splice(1, 1, 3, 4);
    });
    expect(log).toEqual([
      [
        { op: 'add', path: ['b'], oldValue: undefined, value: { n: 1 } },
        { op: 'replace', path: ['b', 'n'], oldValue: 1, value: 2 },
        { op: 'delete', path: ['a'], oldValue: 1, value: undefined },
        { op: 'splice', path: ['list'], index: 1, oldValue: [2], value: [3, 4] },
      ],
    ]);
  });

  test('a moved subtree reports its new path, and a detached one nothing', () => {
    const m = model({ todo: [{ n: 0 }, { n: 0 }], done: [] });
    const [first, second] = m.todo;
    const log = valuesOf(patches(m));
    m.done.push(m.todo.shift());
    log.length = 0;
    first.n++;
    second.n++;
    expect(log.map(([{ path }]) => path)).toEqual([
      ['done', 0, 'n'],
      ['todo', 0, 'n'],
    ]);
    m.done.pop();
    first.n++;
    expect(log).toHaveLength(3);
  });

  test('a second reference is reported as one', () => {
    const m = model({ list: [{ n: 0 }], chosen: null });
    const log = valuesOf(patches(m));
    m.chosen = m.list[0];
    expect(log[0][0].references).toEqual([{ path: ['chosen'], from: ['list', 0] }]);
  });

  test('subscribers come and go, and a subscriber may write', () => {
    const m = model({ n: 0 });
    patches(m).subscribe().unsubscribe();
    m.n = 1;
    patches(m).subscribe(() => (m.n = Math.min(m.n, 5)));
    const log = valuesOf(patches(m));
    transaction(() => (m.n = 9));
    expect(log.flat().map(({ value }) => value)).toEqual([9, 5]);
  });

  test('a detached cycle is collected, though it shares an object with the model', async () => {
    const m = model<any>({ shared: {} });
    const subscription = patches(m).subscribe();
    const ref = (() => {
      const part: any = { shared: m.shared, child: {} };
      part.child.parent = part;
      m.part = part;
      return new WeakRef(part);
    })();
    delete m.part;
    await collectGarbage();
    expect(ref.deref()).toBeUndefined();
    subscription.unsubscribe();
  });
});

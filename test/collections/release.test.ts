import { effect, model, StateList, StateMap, StateSet, transaction } from 'rx-lockstep';
import { collectGarbage } from '../support/gc';

type Case = [string, () => any, (collection, key) => unknown, (collection, key) => unknown];

const set = (map, key) => map.set(key, {});
const add = (set, key) => set.add(key);

describe.each<Case>([
  ['StateMap get', () => new StateMap(), set, (map, key) => map.get(key)],
  ['StateMap has', () => new StateMap(), set, (map, key) => map.has(key)],
  ['StateMap value', () => new StateMap(), set, (map) => map.value],
  ['StateSet has', () => new StateSet(), add, (set, key) => set.has(key)],
  ['StateList value', () => new StateList(), (list, key) => list.push(key), (list) => list.value],
  ["a model's Map", () => model(new Map()), set, (map, key) => map.get(key)],
  ["a model's Set", () => model(new Set()), add, (set, key) => set.has(key)],
])('%s', (_, make, insert, read) => {
  test.each(['before', 'after'])(
    'lets go of its keys, its reader ending %s clear',
    async (when) => {
      const collection = make();
      const refs = (() => {
        const keys = [{}, [], () => {}];
        for (const key of keys) insert(collection, key);
        const reader = effect(() => keys.forEach((key) => read(collection, key)));
        if (when === 'before') reader.unsubscribe();
        collection.clear();
        reader.unsubscribe();
        return keys.map((key) => new WeakRef(key));
      })();
      await collectGarbage();
      expect([refs.filter((ref) => ref.deref()).length, collection.size]).toEqual([0, 0]);
    },
  );
});

test('the reader of an absent object still hears of it after a collection', async () => {
  const [map, key] = [new StateMap<object, number>(), {}];
  const seen = [];
  effect(() => void seen.push(map.get(key)));
  for (const n of [1, 2]) {
    await collectGarbage();
    map.set(key, n).delete(key);
  }
  expect(seen).toEqual([undefined, 1, undefined, 2, undefined]);
});

test('a snapshot stays the same object through a removal that is taken back', () => {
  const list = new StateList([1]);
  const { value } = list;
  expect(() => transaction(() => (list.pop(), JSON.parse('{')))).toThrow(SyntaxError);
  expect(list.value).toBe(value);
});

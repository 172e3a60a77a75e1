import { inspect } from 'node:util';
import {
  derived,
  link,
  model,
  patches,
  snapshot,
  state,
  StateList,
  StateMap,
  StateSet,
} from 'rx-lockstep';

test('a comparator is no sort key', () => {
  expect(() => new StateList([1]).sortBy(((a, b) => a - b) as any)).toThrow('toSorted()');
});

test('assigning to an index is refused, and the list is as it was', () => {
  const list = new StateList([1]);
  expect(() => (list[0] = 5)).toThrow('Call set(0, item)');
  expect(() => (list.map(String)[999] = '5')).toThrow(TypeError);
  expect([list.value, list[0]]).toEqual([[1], undefined]);
});

test('a collection is no model, and a derivation is no state', () => {
  for (const call of [snapshot, patches]) {
    expect(() => call(new StateList())).toThrow('got a collection. Its value is a snapshot');
  }
  const converters = { to: Number, from: Number };
  expect(() => link(derived(() => 1) as any, state(1), converters)).toThrow('Link the state');
});

test('JSON and the console show the items', () => {
  const list = new StateList([1]);
  const all = [list, list.map(String), new StateMap([['a', 1]]), new StateSet([2])];
  expect(JSON.stringify(model({ all }))).toBe('{"all":[[1],["1"],[["a",1]],[2]]}');
  expect(all.map((each) => inspect(each))).toEqual([
    'StateList [ 1 ]',
    "ListView [ '1' ]",
    "StateMap { 'a' => 1 }",
    'StateSet { 2 }',
  ]);
  expect(inspect(list.map(() => JSON.parse('')))).toContain('ListView <failed: SyntaxError');
});

test.each(['map', 'filter', 'groupBy', 'aggregate'])(
  '%s refuses a callback with an index',
  (name) => {
    const viewBy = (callback) => new StateList<any>(['7'])[name](callback, Math.max, 0);
    const isFirst = ({ length }, index) => index < length;
    for (const callback of [(_, place) => place < 1, isFirst]) {
      expect(() => viewBy(callback)).toThrow(`${name}() expects a function of one item`);
    }
    const parse = (text, radix) => parseInt(text, radix);
    for (const callback of [parseInt, parse])
      expect(inspect(viewBy(callback).value)).toContain('7');
  },
);

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyPatches, effect, model, patches, snapshot, state, StateList } from 'rx-lockstep';
import { fails, seenBy, valuesOf, viaJSON } from './support';

const TARGETS: [string, (object) => any][] = [
  ['a plain object', (object) => object],
  ['a model', model],
];

/** JSON, with the keys in order: one that JSON has dropped comes back last. */
const sorted = (value) =>
  JSON.stringify(value, (_, item) =>
    item?.constructor === Object ? Object.fromEntries(Object.entries(item).sort()) : item,
  );

describe.each(TARGETS)('on %s', (_, wrap) => {
  const recordings = JSON.parse(readFileSync(join(__dirname, 'fixtures/patches-v1.json'), 'utf8'));

  test.each<any>(recordings)('format 1, as the release saved it: $name', ({ first, turns }) => {
    const target = wrap(viaJSON(first));
    expect(turns.length).toBeGreaterThan(1);
    for (const turn of turns) {
      applyPatches(target, turn.patches);
      expect(sorted(viaJSON(target))).toBe(sorted(turn.after));
    }
    expect([({} as any).admin, ({} as any).x]).toEqual([undefined, undefined]);
  });

  const add = (...path) => ({ op: 'add', path, value: 1 });
  const splice = (path, index, oldValue) => ({ op: 'splice', path, index, oldValue, value: [] });
  const refer = (path, from) => ({ ...add('x'), value: {}, references: [{ path, from }] });

  test.each<[any, string]>([
    [null, 'not an object'],
    [{ op: 'move', path: ['n'] }, 'its op is not'],
    [{ op: 'add', path: 'n' }, 'not an array of keys'],
    [add(['__proto__'], 'x'), 'not an array of keys'],
    [add(), 'path is empty'],
    [add('absent', 'x'), '"absent" does not exist'],
    [add('n', 'x'), '"n" is nothing that a model looks into'],
    [add('date', 'x'), '"date" is nothing that a model looks into'],
    [add('n'), '"n" exists already'],
    [add('tags', 'a'), '"tags.a" exists already'],
    [add('frozen', 'x'), '"frozen" is'],
    [add('__proto__', 'x'), '"__proto__" leads to a prototype'],
    [add('list', '__proto__', 'x'), 'leads to a prototype'],
    [add('constructor', 'prototype', 'x'), '"constructor" leads to a prototype'],
    [add('base', 'x'), '"base" leads to a prototype'],
    [{ op: 'replace', path: ['__proto__'], value: { x: 1 } }, 'leads to a prototype'],
    [{ op: 'replace', path: ['absent'], oldValue: 1, value: 2 }, 'does not exist'],
    [{ op: 'replace', path: ['n'], oldValue: 5, value: 2 }, 'expects 5 there, but found 1'],
    [{ op: 'replace', path: ['list', 'length'], value: -1 }, 'no length'],
    [{ op: 'delete', path: ['list', 'length'] }, 'read-only'],
    [{ op: 'delete', path: ['tags', '[[1]]'] }, 'does not exist'],
    [splice(['list'], 1, [2, 3]), 'needs 3 items, but the array has 2'],
    [splice(['list'], 0, [2]), 'expects 2 there, but found 1'],
    [splice(['list'], -1, []), 'whole number'],
    [splice(['tags'], 0, []), '"tags" is not an array'],
    [refer(['x'], ['__proto__']), 'leads to a prototype'],
    [refer(['x', '__proto__', 'x'], ['list']), 'leads to a prototype'],
    [refer(['n'], ['list']), 'outside its value'],
    [{ ...add('x'), revive: [{ at: ['value', '__proto__'], as: [] }] }, 'its revive'],
  ])('%j is refused, and changes nothing', (patch, reason) => {
    class Base {}
    const [list, tags] = [[1, 2], new Set(['a'])];
    const held = { date: new Date(0), frozen: Object.freeze({}), base: Base.prototype };
    const target = wrap({ first: 0, n: 1, list, tags, ...held });
    const before = [JSON.stringify(target), [...tags]];
    const first = { op: 'delete', path: ['first'], oldValue: 0 };
    const apply = () => applyPatches(target, [first, add('new'), patch] as any);
    expect(apply).toThrow(/^applyPatches\(\) cannot apply patch 2\b.*Nothing was changed\.$/);
    expect(apply).toThrow(reason);
    expect([JSON.stringify(target), [...tags]]).toEqual(before);
    expect([{}, [], new Base()].map((object) => 'x' in object)).toEqual([false, false, false]);
    applyPatches(target, [first] as any);
    expect('first' in target).toBe(false);
  });

  test('the target shares nothing with the patches, which may be frozen', () => {
    const value = Object.freeze({ list: Object.freeze([1]) });
    const changes = [
      Object.freeze({ op: 'add', path: ['a'], value }),
      { op: 'add', path: ['b'], value: { n: 1 } },
    ] as any;
    const target = wrap({});
    applyPatches(target, changes);
    target.a.list.push(2);
    target.b.n++;
    expect([target, changes[1].value]).toEqual([{ a: { list: [1, 2] }, b: { n: 2 } }, { n: 1 }]);
  });
});

test('it is one turn, tracks nothing, and is taken back with a transaction around it', () => {
  const m = model({ a: 0, b: 0 });
  const seen = seenBy(() => m.a + m.b);
  const n = state(1);
  const setTo = (value) => ['a', 'b'].map((key) => ({ op: 'replace', path: [key], value })) as any;
  const apply = jest.fn(() => applyPatches(m, setTo(n.value)));
  effect(apply);
  m.a = 5;
  fails(() => applyPatches(m, setTo(9)));
  expect([seen, apply.mock.calls.length, m]).toEqual([[0, 2, 6], 1, { a: 5, b: 1 }]);
});

test('bad arguments are refused', () => {
  expect(() => applyPatches(null, [])).toThrow('expects a model or a plain object, but got null');
  expect(() => applyPatches(new StateList(), [])).toThrow('a class instance');
  expect(() => applyPatches(Object.prototype, [])).toThrow('a prototype');
  expect(() => applyPatches({}, {} as any)).toThrow('an array of patches');
});

describe('the format', () => {
  test('a string or a number is its own step; any other key is given by its position', () => {
    const m = model({ list: [{ n: 0 }], map: new Map<any, any>(), set: new Set<any>() });
    const log = valuesOf(patches(m));
    const key = model({ id: 1 });
    m.map.set('a', { n: 1 }).set(key, { n: 2 });
    m.map.get('a').n++;
    m.map.get(key).n++;
    key.id++;
    m.set.add(7).add(m.list[0]).delete(7);
    expect(viaJSON(log.flat())).toEqual([
      { op: 'add', path: ['map', 'a'], value: { n: 1 } },
      { op: 'add', path: ['map', '[[1]]'], key: { id: 1 }, value: { n: 2 } },
      { op: 'replace', path: ['map', 'a', 'n'], oldValue: 1, value: 2 },
      { op: 'replace', path: ['map', '[[1]]', 'n'], oldValue: 2, value: 3 },
      { op: 'replace', path: ['map', '[[key 1]]', 'id'], oldValue: 1, value: 2 },
      { op: 'add', path: ['set', 7], value: 7 },
      {
        op: 'add',
        path: ['set', '[[1]]'],
        value: { n: 0 },
        references: [{ path: ['set', '[[1]]'], from: ['list', 0] }],
      },
      { op: 'delete', path: ['set', 7], oldValue: 7 },
    ]);
  });

  test('JSON notes Maps, Sets and repeats, and leaves a value alone that it could write before', () => {
    const m = model<any>({});
    const log = valuesOf(patches(m));
    const shared = { n: 1 };
    m.a = { map: new Map([[1, new Set([2])]]) };
    m.b = [shared, shared];
    expect(log[0][0].value).toEqual({ map: new Map([[1, new Set([2])]]) });
    expect(viaJSON(log.flat()).map(({ value, revive }) => [value, revive])).toEqual([
      [
        { map: [[1, [2]]] },
        [
          { at: ['value', 'map'], as: 'Map' },
          { at: ['value', 'map', 0, 1], as: 'Set' },
        ],
      ],
      [[{ n: 1 }, { n: 1 }], [{ at: ['value', 1], as: ['value', 0] }]],
    ]);
  });

  test('the JSON of a child that points to its parent does not grow with the family', () => {
    const parent = model({ children: [] });
    const replica = snapshot(parent);
    const log = valuesOf(patches(parent));
    for (let n = 0; n < 2000; n++) parent.children.push({ n, parent });
    expect(JSON.stringify(log.at(-1)).length).toBeLessThan(250);
    applyPatches(replica, viaJSON(log.flat()));
    expect(replica.children.filter((child) => child.parent === replica)).toHaveLength(2000);
    for (const n of [0, 500, 1999]) expect(log[n][0].value[0].parent.children).toHaveLength(n);
  });
});

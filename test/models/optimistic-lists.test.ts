import fc from 'fast-check';
import { model, optimistic, undoable } from 'rx-lockstep';
import { settings } from './graphs';
import { groups } from './support';

const idOf = (item) => item.id ?? item;
const textOf = (list) => [...list].map(idOf).join('');
const not = (id) => (item) => idOf(item) !== id;

describe.each<[string, (id) => any]>([
  ['objects', (id) => ({ id })],
  ['strings', (id) => id],
])('a list of %s', (_, make) => {
  const listOf = (ids) => [...ids].map(make);
  const upper = (item) => make(idOf(item).toUpperCase());
  const drop = (id) => (m) => (m.c = m.c.filter(not(id)));
  const push = (id) => (m) => m.c.push(make(id));
  const mapAll = (m) => (m.c = m.c.map(upper));
  const rotate = (m) => m.c.push(m.c.shift());
  const swap = (m) => ([m.c[0], m.c[1]] = [m.c[1], m.c[0]]);
  const swapEnds = (m) => ([m.c[0], m.c[2]] = [m.c[2], m.c[0]]);
  const mapOne = (id) => (m) => (m.c = m.c.map((item) => (idOf(item) === id ? upper(item) : item)));

  test.each<[string, (m) => unknown, (m) => unknown, string]>([
    ['filter, push', drop('b'), push('d'), 'abcd'],
    ['push, filter', push('x'), drop('a'), 'bc'],
    ['filter, filter', drop('b'), drop('a'), 'bc'],
    ['filter, slice to nothing', drop('b'), (m) => (m.c = m.c.slice(2)), 'b'],
    ['map, push', mapAll, push('d'), 'abcd'],
    ['map, removal', mapAll, drop('B'), 'ac'],
    ['push, map', push('x'), mapAll, 'ABC'],
    ['filter, map', drop('b'), mapAll, 'AbC'],
    ['move, map', rotate, mapAll, 'ABC'],
    ['move, removal', rotate, (m) => m.c.pop(), 'bc'],
    ['swap, removal', swap, (m) => m.c.shift(), 'ac'],
    ['swap, map', swap, mapAll, 'ABC'],
    ['swap, a map of one', swapEnds, mapOne('c'), 'abC'],
    ['swap, a map of the other', swapEnds, mapOne('a'), 'Abc'],
    ['swap, swap', swapEnds, swapEnds, 'abc'],
    ['swap, reverse', swapEnds, (m) => m.c.reverse(), 'abc'],
    ['swap, insertion', swapEnds, (m) => m.c.splice(1, 0, make('x')), 'axbc'],
    ['filter, clearing', drop('b'), (m) => (m.c = []), ''],
    ['filter, another list', drop('b'), (m) => (m.c = listOf('yz')), 'yz'],
    ['filter, a reload', drop('b'), (m) => (m.c = listOf('abc')), 'abc'],
    ['push, a failed map', push('x'), (m) => groups.fail(() => mapAll(m)), 'abc'],
  ])('%s, revert', (_, own, other, wanted) => {
    const m = model({ c: listOf('abc') });
    const revert = optimistic(() => own(m));
    other(m);
    revert();
    expect(textOf(m.c)).toBe(wanted);
  });

  test.each<[string, (m) => unknown, (m) => unknown]>([
    ['an array', (m) => m.done.push(m.c.shift()), (m) => m.done.pop()],
    ['a copy', (m) => ((m.done = [m.c[0]]), (m.c = m.c.slice(1))), (m) => m.done.pop()],
    ['a Set', (m) => m.set.add(m.c.shift()), (m) => m.set.clear()],
  ])('an item that was moved to %s and deleted there stays deleted', (_, own, other) => {
    const m = model({ c: listOf('ab'), done: [], set: new Set() });
    const revert = optimistic(() => own(m));
    other(m);
    revert();
    expect([m.c, m.done, m.set].map(textOf)).toEqual(['b', '', '']);
  });

  test('it may lie in an array or a Map', () => {
    const m = model({ rows: [listOf('ab')], map: new Map([[0, listOf('ab')]]) });
    const edit = (fn) => ((m.rows[0] = fn(m.rows[0])), m.map.set(0, fn(m.map.get(0))));
    const revert = optimistic(() => edit((list) => list.slice(1)));
    edit((list) => [...list, make('d')]);
    revert();
    expect([m.rows[0], m.map.get(0)].map(textOf)).toEqual(['abd', 'abd']);
  });

  test('to point at another list of the model edits neither', () => {
    const m = model<any>({ lists: [listOf('ab'), listOf('bc')] });
    m.c = m.lists[0];
    const revert = optimistic(() => (m.c = m.lists[1]));
    push('d')(m);
    revert();
    expect([m.c, ...m.lists].map(textOf)).toEqual(['ab', 'ab', 'bcd']);
  });

  test('it is followed through undo', () => {
    const m = model({ c: listOf('abc') });
    const history = undoable(m);
    const revert = optimistic(() => push('x')(m));
    drop('a')(m);
    history.undo();
    drop('b')(m);
    revert();
    expect(textOf(m.c)).toBe('ac');
  });

  test('a swap that has been undone is not made again', () => {
    const m = model({ c: listOf('abc') });
    const history = undoable(m);
    const revert = optimistic(() => swapEnds(m));
    history.undo();
    revert();
    expect(textOf(m.c)).toBe('abc');
  });

  test.each(['012', '021', '102', '120', '201', '210'])('three copies fail as %s', (order) => {
    const m = model({ c: listOf('abc') });
    const edits = [drop('b'), (m) => (m.c = [...m.c, make('x')]), drop('c')];
    const reverts = edits.map((edit) => optimistic(() => edit(m)));
    m.c.unshift(make('d'));
    for (const i of order) reverts[i]();
    expect([...textOf(m.c)].sort().join('')).toBe('abcd');
  });

  test('a revert keeps the later edits, whether made in place or by assigning a copy', () => {
    const edit = fc.record({ kind: fc.nat(3), a: fc.nat(9), b: fc.nat(9), copies: fc.boolean() });
    const edits = fc.array(edit, { maxLength: 4 });
    const property = fc.property(edits, edits, (own, others) => {
      let count = 0;
      const next = () => make(String.fromCharCode(97 + count++));
      const m = model({ c: Array.from({ length: 9 }, next) });
      const ids = () => m.c.map(idOf);
      const perform = ({ kind, a, b, copies }) => {
        const list = copies ? [...m.c] : m.c;
        if (kind === 0) list.splice(a, 0, next());
        else if (kind === 1) list.splice(a % list.length, 1);
        else if (kind === 2) list.splice(b, 0, ...list.splice(a % list.length, 1));
        else list.reverse();
        m.c = list;
      };
      const first = ids();
      const revert = optimistic(() => own.forEach(perform));
      const second = ids();
      others.forEach(perform);
      const third = ids();
      groups.fail(revert);
      revert();

      const without = (a, b) => a.filter((id) => !b.includes(id));
      const [left, newer] = [without(first, without(second, third)), without(third, second)];
      expect(ids().sort()).toEqual([...left, ...newer].sort());
      if (others.every(({ kind }) => kind < 2)) expect(without(ids(), newer)).toEqual(left);
    });
    fc.assert(property, { ...settings, numRuns: 5 * settings.numRuns });
  });
});

test('of equal strings, a copy is known to have lost the one that fits its order', () => {
  const m = model({ c: [...'abc'] });
  const revert = optimistic(() => m.c.push('a'));
  m.c = m.c.slice(1);
  revert();
  expect(m.c).toEqual([...'bc']);
});

test('counters that happen to be equal are not moves', () => {
  const counts = model([0, 1]);
  const revert = optimistic(() => (counts[0]++, counts[1]++));
  counts[0] = 9;
  revert();
  expect(counts).toEqual([9, 1]);
});

test('an object that was written to another index comes back once, as it was mapped', () => {
  const m = model({ c: [...'abc'].map((id) => ({ id })) });
  const revert = optimistic(() => ((m.c[0] = m.c[2]), (m.c[2] = { id: 'x' })));
  m.c = m.c.map((item) => (item.id === 'c' ? { id: 'C' } : item));
  revert();
  expect(textOf(m.c)).toBe('abC');
});

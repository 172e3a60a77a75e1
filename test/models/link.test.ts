import fc from 'fast-check';
import { batch, BehaviorSubject, derived, link, scope, state } from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';
import { BehaviorSubject as Stock } from 'rxjs';
import { fails, seenBy, valuesOf } from './support';

const text = { to: String, from: Number };
const plus = (n) => ({ to: (x) => x + n, from: (x) => x - n });

describe.each([
  ['states', (value): any => state(value)],
  ['subjects', (value): any => new BehaviorSubject(value)],
])('link of %s', (_, make) => {
  test('both sides change in one turn, and the written side is never rewritten', () => {
    const [n, s] = [make(1), make('')];
    link(n, s, text);
    const effects = seenBy(() => [n.value, s.value]);
    const joined = valuesOf(combineLatest([n, s]));
    s.next('2.50');
    n.next(3);
    expect(effects).toEqual([
      [1, '1'],
      [2.5, '2.50'],
      [3, '3'],
    ]);
    expect(joined).toEqual(effects);
  });

  test('both sides are fresh inside a batch, and the last write wins', () => {
    const [n, s] = [make(1), make('')];
    link(n, s, text);
    batch(() => {
      n.next(2);
      expect(s.value).toBe('2');
      s.next('03');
      expect(n.value).toBe(3);
    });
    expect([n.value, s.value]).toEqual([3, '03']);
  });

  test('a ring that disagrees with itself ends, and keeps the written value', () => {
    const [a, b, c] = [make(0), make(0), make(0)];
    link(a, b, plus(1));
    link(b, c, plus(1));
    link(c, a, plus(1));
    a.next(10);
    expect([a.value, b.value, c.value]).toEqual([10, 11, 9]);
  });

  test('a converter that throws leaves the whole chain unchanged', () => {
    const [a, b, c] = [make(1), make(0), make(0)];
    link(a, b, plus(1));
    link(b, c, { to: BigInt, from: Number });
    const seen = valuesOf(combineLatest([a, b, c]));
    expect(() => a.next(0.5)).toThrow(RangeError);
    expect([a.value, b.value]).toEqual([1, 2]);
    a.next(2);
    expect(seen).toEqual([
      [1, 2, 2n],
      [2, 3, 3n],
    ]);
  });

  test('a subscriber may correct a write', () => {
    const [a, b] = [make(0), make(0)];
    link(a, b, plus(1));
    a.subscribe((n) => n > 5 && a.next(5));
    const seen = seenBy(() => [a.value, b.value]);
    b.next(10);
    expect(seen).toEqual([
      [0, 1],
      [5, 6],
    ]);
  });

  test('it ends with its scope, and leaves nothing on its sides', () => {
    const [a, b, c] = [make(0), make(0), make(0)];
    const other = link(b, c, plus(1));
    scope(() => link(a, b, plus(1))).unsubscribe();
    b.next(5);
    expect([a.value, c.value]).toEqual([0, 6]);
    other.unsubscribe();
    expect([a, b, c].some((side) => Object.hasOwn(side, 'next'))).toBe(false);
  });

  test('a failed transaction takes back its writes, and a link made in it', () => {
    const [a, b, c] = [make(0), make(0), make(7)];
    link(a, b, plus(1));
    fails(() => {
      link(b, c, plus(1));
      a.next(5);
    });
    expect([a.value, b.value, c.value]).toEqual([0, 1, 7]);
    a.next(2);
    expect([b.value, c.value]).toEqual([3, 7]);
  });
});

test('the setter and update go through the link, and converters are untracked', () => {
  const [a, b, offset] = [state(0), state(0), state(1)];
  link(a, b, { to: (n) => n + offset.value, from: (n) => n });
  const runs = seenBy(() => (a.value = 1));
  offset.value = 2;
  expect([runs.length, b.value]).toEqual([1, 2]);
  a.update((n) => n + 1);
  expect(b.value).toBe(4);
});

test('a side that does not change passes nothing on', () => {
  const [left, n, right] = [state('1'), state(0), state('')];
  link(left, n, { to: Number, from: String });
  link(n, right, text);
  right.value = '1.0';
  left.value = '01';
  expect([left.value, n.value, right.value]).toEqual(['01', 1, '1.0']);
});

test('a subject that has ended drops out', () => {
  const [a, b] = [state(0), new BehaviorSubject(0)];
  link(a, b, plus(1));
  b.error(new Error('gone'));
  a.value = 5;
  b.next(9);
  expect(a.value).toBe(5);
});

test('a chain of 20,000 links overflows nothing', () => {
  const states = Array.from({ length: 20_000 }, () => state(0));
  states.slice(1).forEach((next, i) => link(states[i], next, plus(1)));
  states.at(-1).value = 0;
  expect(states[0].value).toBe(-19_999);
});

test('any graph of consistent links keeps every pair in step', () => {
  const node = fc.nat(5);
  const write = fc.tuple(node, fc.integer({ min: -9, max: 9 }), fc.boolean());
  fc.assert(
    fc.property(fc.array(fc.tuple(node, node)), fc.array(write), (pairs, writes) => {
      const values = [0, 1, 2, 3, 4, 5];
      const sides = values.map((n) => (n % 2 ? state(n) : new BehaviorSubject(n)));
      let group = [...values];
      for (const [i, j] of pairs.filter(([i, j]) => i !== j)) {
        link(sides[i], sides[j], plus(j - i));
        group = group.map((g) => (g === group[j] ? group[i] : g));
      }
      const seen = valuesOf(combineLatest(sides));
      for (const [i, value, refused] of writes) {
        seen.length = 0;
        if (refused) fails(() => sides[i].next(value));
        else sides[i].next(value);
        if (!refused) group.forEach((g, j) => g === group[i] && (values[j] = value + j - i));
        expect(sides.map((side) => side.value)).toEqual(values);
        expect(seen).toEqual(seen.length && !refused ? [values] : []);
      }
    }),
    { seed: 5 },
  );
});

test('bad input is refused, and links nothing', () => {
  const [a, b] = [state(0.5), state(0n)];
  expect(() => link(a, derived(() => 1) as any, plus(1))).toThrow('link() expects two states');
  expect(() => link(new Stock(1) as any, a, plus(1))).toThrow('from rx-lockstep');
  expect(() => link(a, a, plus(1))).toThrow('one state twice');
  expect(() => link(a, b, { to: BigInt } as any)).toThrow('a function as from');
  expect(() => link(a, b, undefined)).toThrow('link() expects an options object');
  expect(() => link(a, b, { to: BigInt, from: Number })).toThrow(RangeError);
  a.value = 1;
  expect(b.value).toBe(0n);
});

import { model, property, scope, Subject, transaction } from 'rx-lockstep';
import { fails, seenBy, valuesOf } from './support';

class Gauge {
  #level = 1;
  get level() {
    return this.#level;
  }
  set level(value) {
    this.#level = Math.min(value, 10);
  }
}

function withAccessor() {
  let level = 1;
  return {
    get level() {
      return level;
    },
    set level(value) {
      level = value;
    },
  };
}

describe.each([
  ['own data', (): any => ({ level: 1, other: 0 })],
  [
    'hidden data',
    () => Object.defineProperty({}, 'level', { value: 1, writable: true, configurable: true }),
  ],
  ['inherited data', () => Object.create({ level: 1 })],
  ['absent', () => ({})],
  ['own accessor', withAccessor],
  ['inherited accessor', () => new Gauge()],
])('%s', (_, make) => {
  const layout = (object) =>
    JSON.stringify([object.level, Object.getOwnPropertyDescriptors(object)], (_, value) =>
      typeof value === 'function' ? String(value) : value,
    );

  test.each([[[]], [[2, 2, 3]]])('writes of %j leave the object as if unwatched', (writes) => {
    const [object, twin] = [make(), make()];
    const first = twin.level;
    let seen;
    const owner = scope(() => (seen = valuesOf(property(object, 'level'))));
    for (const level of writes) object.level = twin.level = level;
    expect([object.level, Object.keys(object)]).toEqual([twin.level, Object.keys(twin)]);
    owner.unsubscribe();
    expect(layout(object)).toBe(layout(twin));
    object.level = 9;
    expect(seen).toEqual([first, ...new Set(writes)]);
  });

  test('several watchers end in any order', () => {
    const object = make();
    const [first, second] = [property(object, 'level'), property(object, 'level')];
    object.level = 2;
    first.unsubscribe();
    object.level = 3;
    second.unsubscribe();
    object.level = 4;
    expect([first.value, second.value, property(object, 'level').value]).toEqual([2, 3, 4]);
  });

  test('ending it in a failed transaction does not defeat the rollback', () => {
    const object = make();
    const level = property(object, 'level');
    const [before, complete] = [object.level, jest.fn()];
    const seen = seenBy(() => level.value);
    level.subscribe({ complete });
    fails(() => ((object.level = 5), level.unsubscribe(), (object.level = 6)));
    expect([object.level, level.value, seen]).toEqual([before, before, [before]]);
    expect(layout(object)).toBe(layout(make()));
    expect(complete).toHaveBeenCalledTimes(1);
  });

  test('ended in a transaction that is kept, it has the value of that moment', () => {
    const object = make();
    const level = property(object, 'level');
    transaction(() => ((object.level = 5), level.unsubscribe(), (object.level = 6)));
    expect([object.level, level.value]).toEqual([6, 5]);
  });

  test('a failed transaction restores the property', () => {
    const object = make();
    const level = property(object, 'level');
    const seen = seenBy(() => level.value);
    fails(() => (object.level = 5));
    expect(seen).toEqual([object.level]);
    level.unsubscribe();
    expect(layout(object)).toBe(layout(make()));
  });
});

test('it shows what the setter stored, and reading the object tracks nothing', () => {
  const gauge = new Gauge();
  const level = property(gauge, 'level');
  const direct = seenBy(() => gauge.level);
  gauge.level = 99;
  expect([level.value, direct]).toEqual([10, [1]]);
});

test('a write to an heir is no write to the object', () => {
  const defaults = { level: 1 };
  const level = property(defaults, 'level');
  const heir = Object.create(defaults);
  heir.level = 2;
  expect([level.value, defaults.level, heir.level]).toEqual([1, 1, 2]);
});

test('what the owner has redefined is not put back', () => {
  const object = { level: 1 };
  const old = property(object, 'level');
  delete object.level;
  object.level = 2;
  const fresh = property(object, 'level');
  old.unsubscribe();
  object.level = 3;
  expect(fresh.value).toBe(3);
});

test.each([
  ['a frozen object', Object.freeze({ n: 1 }), 'n'],
  ['a sealed object', Object.seal({ n: 1 }), 'n'],
  ['a closed heir', Object.preventExtensions(new Gauge()), 'level'],
  ['a getter alone', new Map(), 'size'],
  ["an array's length", [], 'length'],
  ['a typed array', new Uint8Array(1), 0],
])('on %s it points to poll', (_, object: any, key) => {
  expect(() => property(object, key)).toThrow(new RegExp(`cannot intercept "${key}": .*poll`));
});

test('poll reads on a timer until its scope ends', () => {
  jest.useFakeTimers();
  const list = [];
  let seen;
  const owner = scope(() => (seen = valuesOf(property(list, 'length', { poll: 10 }))));
  list.push(1);
  jest.advanceTimersByTime(30);
  owner.unsubscribe();
  expect([seen, jest.getTimerCount()]).toEqual([[0, 1], 0]);
  jest.useRealTimers();
});

test('poll reads when a stream emits', () => {
  const [set, ticks] = [new Set(), new Subject<void>()];
  const size = property(set, 'size', { poll: ticks });
  set.add(1);
  expect(size.value).toBe(0);
  ticks.next();
  expect(size.value).toBe(1);
});

test('bad input is refused', () => {
  expect(() => property(null, 'n' as never)).toThrow('property() expects an object, but got null');
  expect(() => property({}, undefined as never)).toThrow('a key');
  expect(() => property({ n: 1 }, 'n', { poll: true as any })).toThrow('poll to be a number');
  for (const poll of [0, -1, NaN, Infinity]) {
    expect(() => property({ n: 1 }, 'n', { poll })).toThrow(RangeError);
  }
});

test('on a model it points to derived', () => {
  expect(() => property(model({ v: 1 }), 'v')).toThrow('Use derived(');
});

import { cold, derived, hot, state, StateList, Subject } from 'rx-lockstep';
import { combineLatest } from 'rx-lockstep/operators';
import { from, observable } from 'rxjs';
import { record } from '../support/record';

test.each([
  ['state', () => state(1), 1],
  ['derived', () => derived(() => 1), 1],
  ['StateList', () => new StateList([1]), [1]],
  ['hot', () => hot(state(1)), 1],
  ['cold', () => cold((subscriber) => subscriber.next(1)), 1],
])('%s answers to Symbol.observable', (_, make, value) => {
  const source = make();
  expect(record(from({ [observable]: () => source[observable]() } as any))).toEqual([value]);
});

test('another copy of RxJS takes a subject by that symbol, and not as an async iterable', () => {
  jest.isolateModules(() => {
    const other = jest.requireActual('rxjs');
    const events = new Subject();
    expect(events).not.toBeInstanceOf(other.Observable);
    const seen = record(other.from(events));
    events.next(1);
    expect(seen).toEqual([1]);
  });
});

test('a polyfill that is loaded first supplies the symbol', () => {
  const symbol = Symbol('observable');
  Object.assign(Symbol, { observable: symbol });
  try {
    jest.isolateModules(() => {
      const n = jest.requireActual('rx-lockstep').state(1);
      expect(record(n[symbol]())).toEqual([1]);
    });
  } finally {
    Reflect.deleteProperty(Symbol, 'observable');
  }
});

test("hot takes another library's observable, and makes each emission a turn", () => {
  const observers = new Set<any>();
  const subscribe = (observer) => {
    observers.add(observer);
    return { unsubscribe: () => observers.delete(observer) };
  };
  const shared = hot({ [observable]: () => ({ subscribe }) } as any);
  const seen = [];
  const subscription = combineLatest([shared, shared]).subscribe((pair) =>
    seen.push(pair.join('')),
  );
  for (const n of [1, 2]) observers.forEach((observer) => observer.next(n));
  subscription.unsubscribe();
  expect([seen, observers.size]).toEqual([['11', '22'], 0]);
});

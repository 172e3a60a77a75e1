// Law 3.
import { batch, BehaviorSubject, derived, effect, state, Subject } from 'rx-lockstep';
import { combineLatest, hold, share, shareReplay } from 'rx-lockstep/operators';
import { map, take } from 'rxjs';
import { record } from '../support/record';

test('a write runs everything before it returns, and leaves no timer or microtask', () => {
  jest.useFakeTimers();
  const n = new Subject<number>();
  const held = combineLatest([n, n.pipe(share())]).pipe(hold([]));
  const seen = [];
  effect(() => seen.push(held.value));
  n.next(1);
  const left = jest.getTimerCount();
  jest.useRealTimers();
  expect([seen, left]).toEqual([[[], [1, 1]], 0]);
});

const double = map((v: number) => v * 2);

describe.each([
  ['a derivation', (n) => derived(() => n.value * 2)],
  ['a held stream', (n) => n.pipe(double, hold())],
  ['shareReplay', (n) => n.pipe(double, shareReplay(1))],
  [
    'a join of shares',
    (n) => combineLatest([n.pipe(shareReplay(1)), n], (a: any, b: any) => a + b),
  ],
])('the replay of %s', (_, doubleOf) => {
  test.each([
    ['a state', () => state(1)],
    ['a BehaviorSubject', () => new BehaviorSubject(1)],
  ])('arrives during subscribe in mid-turn, settled with %s', (_, make) => {
    const n = make();
    let doubled = undefined;
    const seen = [];
    n.subscribe((v) => v === 5 && seen.push([...record(doubled.pipe(take(1)))]));
    doubled = doubleOf(n);
    doubled.subscribe();
    n.next(5);
    expect(seen).toEqual([[10, 'complete']]);
  });
});

test('a subscription made in a batch replays the value written so far, and then the rest', () => {
  for (const n of [state(0), new BehaviorSubject(0)]) {
    const seen = batch(() => {
      n.next(1);
      const values = record(n);
      expect(values).toEqual([1]);
      n.next(2);
      return values;
    });
    expect(seen).toEqual([1, 2]);
  }
});

test('a join subscribed in a batch never pairs a fresh signal with a stale share', () => {
  const n = new BehaviorSubject(1);
  const doubled = n.pipe(double, shareReplay(1));
  doubled.subscribe();
  const seen = batch(() => (n.next(2), record(combineLatest([n, doubled]))));
  expect(seen).toEqual([[2, 4]]);
});

test('in a batch, derivations are fresh and held streams wait for its end', () => {
  const n = state(1);
  const [fresh, held] = [derived(() => n.value * 2), n.pipe(double, hold())];
  expect(batch(() => (n.next(2), [fresh.value, held.value]))).toEqual([4, 2]);
  expect(held.value).toBe(4);
});

// Law 2.
import { batch, BehaviorSubject, derived, effect, state, Subject } from 'rx-lockstep';
import { combineLatest, hold } from 'rx-lockstep/operators';
import { map, mergeMap, of } from 'rxjs';
import { record } from '../support/record';

test('a join, a derivation and an effect each run once for a write, and once for a batch', () => {
  const [a, b] = [state(1), new BehaviorSubject(1)];
  const runs = [];
  const sum = derived(() => (runs.push('derivation'), a.value + b.value));
  const all = combineLatest([a, b, sum], (...values) => (runs.push('join'), values)).pipe(hold());
  effect(() => runs.push(`effect ${a.value} ${b.value} ${all.value}`));
  runs.length = 0;
  a.value = 2;
  expect(runs.splice(0)).toEqual(['derivation', 'join', 'effect 2 1 2,1,3']);
  batch(() => (a.next(3), b.next(3), a.next(4), b.next(4)));
  expect(runs).toEqual(['derivation', 'join', 'effect 4 4 4,4,8']);
});

test.each([0, 1])('several answers on input %i each meet the settled other input', (place) => {
  const n = new Subject<number>();
  const inputs = [n.pipe(map((v) => -v))];
  inputs.splice(place, 0, n.pipe(mergeMap((v) => [v, v + 1, v + 2])));
  const seen = record(
    combineLatest(inputs, (...values) => `${values[place]} ${values[1 - place]}`),
  );
  n.next(10);
  n.next(20);
  expect(seen).toEqual(['10 -10', '11 -10', '12 -10', '20 -20', '21 -20', '22 -20']);
});

test('when both inputs answer with several values, the last combination has both last values', () => {
  const n = new Subject<number>();
  const several = n.pipe(mergeMap((v) => [v, v + 1]));
  const seen = record(combineLatest([several, several]));
  n.next(1);
  n.next(10);
  expect(seen.at(-1)).toEqual([11, 11]);
});

test("the first events of a batch are combined together, and a subject's later ones in place", () => {
  const [a, b] = [new Subject(), new Subject()];
  const seen = record(combineLatest([a, b], (x, y) => `${x}${y}`));
  batch(() => (a.next('a'), a.next('b'), b.next(1), b.next(2), a.next('c')));
  expect(seen).toEqual(['a1', 'b1', 'b2', 'c2']);
});

test('only the last value of a BehaviorSubject in a batch is combined', () => {
  const n = new BehaviorSubject(0);
  const seen = record(combineLatest([n, n.pipe(map((v) => -v)), of('x')]));
  batch(() => [1, 2, 3].forEach((v) => n.next(v)));
  expect(seen.slice(1)).toEqual([[3, -3, 'x']]);
});

test('a batch that puts a state back runs nothing', () => {
  const n = state(0);
  const run = jest.fn(() => n.value);
  effect(run);
  const seen = record(n);
  batch(() => (n.next(1), n.next(0)));
  expect([run.mock.calls.length, seen]).toEqual([1, [0]]);
});

test('the writes of an effect are one batch', () => {
  const [n, a, b] = [state(0), new BehaviorSubject(0), new BehaviorSubject(0)];
  effect(() => (a.next(n.value), b.next(n.value)));
  const seen = record(combineLatest([a, b], (x, y) => `${x}${y}`));
  n.value = 1;
  expect(seen).toEqual(['00', '11']);
});

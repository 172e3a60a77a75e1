// Small programs in which the laws meet. The properties found them, and only seldom draw them.
import { batch, derived } from 'rx-lockstep';
import { BehaviorSubject, combineLatest, mergeMap, toArray, window } from 'rx-lockstep/rxjs';
import { record } from '../support/record';

test('a window that closes in a batch is combined with the write that filled it', () => {
  const [source, edges] = [new BehaviorSubject(0), new BehaviorSubject(0)];
  const seen = record(combineLatest([source, source.pipe(window(edges), mergeMap(toArray()))]));
  batch(() => (source.next(1), edges.next(1)));
  expect(seen).toEqual([
    [0, [0]],
    [1, [1]],
  ]);
});

test('a write made by hand during a replay is foreseen from then on', () => {
  const [source, first, second] = [0, 0, 0].map((n) => new BehaviorSubject(n));
  source.subscribe(first);
  source.subscribe(second);
  const copy = derived(() => second.value);
  const seen = [];
  first.subscribe((n) => seen.push([n, copy.value]));
  source.next(1);
  expect(seen).toEqual([
    [0, 0],
    [1, 1],
  ]);
});

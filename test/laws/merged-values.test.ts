// Law 1 and law 4 where a value comes through a merge, a queue or a question for the latest value.
import { batch, derived } from 'rx-lockstep';
import {
  BehaviorSubject,
  combineLatest,
  concatMap,
  map,
  merge,
  mergeMap,
  of,
  skip,
  Subject,
  switchMap,
  take,
  withLatestFrom,
} from 'rx-lockstep/rxjs';

function valuesOf(source) {
  const values = [];
  source.subscribe((value) => values.push(value));
  return values;
}

test('a merge passes no later event of a subject ahead of one that is between operators', () => {
  const n = new Subject<number>();
  const values = valuesOf(merge(n, n).pipe(map((v) => (v === 1 && once() && n.next(2), v))));
  let times = 0;
  const once = () => times++ === 0;
  n.next(1);
  expect(values).toEqual([1, 1, 2, 2]);
});

describe('a merged value stands beside no later write of its own source', () => {
  const setUp = () => [new BehaviorSubject('x0'), new BehaviorSubject('y0')];
  const isMixed = ([a, b]) => a[0] === b[0] && a !== b;
  const writeBoth = (x, y) =>
    batch(() => {
      for (const i of [1, 2]) [x, y].forEach((each) => each.next(each.value[0] + i));
    });

  test.each([
    ['combineLatest', (x, y) => combineLatest([y, merge(x, y)])],
    ['switchMap', (x, y) => merge(y, x).pipe(switchMap((a) => y.pipe(map((b) => [a, b]))))],
  ])('in %s', (_, join) => {
    const [x, y] = setUp();
    const pairs = valuesOf(join(x, y));
    writeBoth(x, y);
    expect(pairs.filter(isMixed)).toEqual([]);
    expect(pairs.at(-1)).toEqual(['y2', 'y2']);
  });
});

test('a join waits for the value that a concatMap has queued behind a subscriber that writes', () => {
  const n = new BehaviorSubject(0);
  const pairs = [];
  combineLatest([n, n.pipe(concatMap((v) => of(v)))]).subscribe((pair) => {
    pairs.push(pair);
    if (pair[0] < 2) n.next(pair[0] + 1);
  });
  expect(pairs).toEqual([0, 1, 2].map((v) => [v, v]));
});

test('the answers of a mergeMap keep the order of a batch', () => {
  const n = new BehaviorSubject(0);
  const settled = combineLatest([derived(() => n.value), n]).pipe(take(1));
  const values = valuesOf(
    n.pipe(
      skip(1),
      mergeMap((v) => settled.pipe(map(() => v))),
    ),
  );
  batch(() => [1, 2].forEach((v) => n.next(v)));
  expect(values).toEqual([1, 2]);
});

test('two withLatestFrom in a row both stay in step with the events of a batch', () => {
  const n = new BehaviorSubject(0);
  const all = valuesOf(
    n.pipe(
      withLatestFrom(n),
      withLatestFrom(n),
      map((v) => v.flat()),
    ),
  );
  batch(() => [1, 2].forEach((v) => n.next(v)));
  expect(all).toEqual([0, 1, 2].map((v) => [v, v, v]));
});

// Laws 6 and 7, and the edge of the guarantee: stock operators, stock fan-outs, writes by hand.
import { batch, BehaviorSubject, derived, effect, hot, state, Subject } from 'rx-lockstep';
import {
  combineLatest,
  hold,
  merge,
  share,
  shareReplay,
  switchMap,
  withLatestFrom,
} from 'rx-lockstep/operators';
import * as stock from 'rxjs';
import { record } from '../support/record';

const { map, Observable } = stock;
const negated = map((v: number) => -v);
const pair = (a, b) => combineLatest([a, b], (x, y) => `${x} ${y}`);
const diamond = (n) => pair(n, n.pipe(negated));

describe('stock operators between a fan-out and a join', () => {
  const handWritten = (source) =>
    new Observable((subscriber) => source.subscribe((value) => subscriber.next(value)));

  test.each([
    ['defer', (n) => stock.defer(() => n)],
    ['catchError', (n) => stock.throwError(() => 0).pipe(stock.catchError(() => n))],
    [
      'groupBy',
      (n) =>
        n.pipe(
          stock.groupBy(() => 0),
          stock.mergeAll(),
        ),
    ],
    ['a stock share', (n) => n.pipe(stock.share())],
    ['a hand-written operator', handWritten],
    ['a trip through signals', (n) => ((held) => derived(() => held.value))(n.pipe(hold()))],
  ])('keep the guarantee: %s', (_, through) => {
    const n = new BehaviorSubject(1);
    const seen = record(pair(n, through(n).pipe(negated)));
    n.next(2);
    n.next(3);
    expect(seen).toEqual(['1 -1', '2 -2', '3 -3']);
  });

  test.each([
    ['a stock subject', () => new stock.Subject<void>(), (inner) => inner],
    ['our subject, through a hand-written operator', () => new Subject<void>(), handWritten],
  ])('keep it for an inner that is started later by %s', (_, make, through) => {
    const [n, start] = [new BehaviorSubject(1), make()];
    const seen = record(
      pair(
        n,
        start.pipe(
          stock.mergeMap(() => through(n)),
          negated,
        ),
      ),
    );
    start.next();
    n.next(2);
    expect(seen).toEqual(['1 -1', '2 -2']);
  });

  test('make a new cause when they wait', () => {
    jest.useFakeTimers();
    const n = new Subject<number>();
    const seen = record(pair(n, n.pipe(stock.delay(1))));
    for (const v of [1, 2]) (n.next(v), jest.runAllTimers());
    jest.useRealTimers();
    expect(seen).toEqual(['1 1', '2 1', '2 2']);
  });

  test('can stop a synchronous shared source, also while a join pulls them', () => {
    const n = new Subject<number>();
    let produced = 0;
    const firstTwo = () =>
      stock.range(0, 1000).pipe(
        stock.tap(() => produced++),
        share(),
        stock.take(2),
      );
    for (const flatten of [stock.mergeMap, switchMap])
      pair(n, n.pipe(flatten(firstTwo))).subscribe();
    n.next(1);
    expect(produced).toBe(4);
  });
});

test('a stock join downstream sees our join at the time that RxJS would show it', () => {
  const n = new BehaviorSubject(1);
  const seen = record(n.pipe(stock.withLatestFrom(diamond(n))));
  n.next(2);
  expect(seen.at(-1)).toEqual([2, '2 -2']);
});

describe('a stock fan-out', () => {
  test.each([
    ['hot', (n) => hot(n)],
    ['share', share()],
    ['shareReplay', shareReplay(1)],
  ])('is glitch-free through %s', (_, through) => {
    const n = new stock.Subject<number>();
    const seen = record(diamond(through(n)));
    n.next(1);
    n.next(2);
    batch(() => (n.next(3), n.next(4)));
    expect(seen).toEqual(['1 -1', '2 -2', '3 -3', '4 -4']);
  });

  test.each([
    ['directly', (n) => diamond(n)],
    ['with one side shared', (n) => pair(n, n.pipe(negated, share()))],
    ['with each side shared', (n) => pair(hot(n), hot(n.pipe(negated)))],
    [
      'by withLatestFrom',
      (n) => n.pipe(withLatestFrom(n.pipe(negated, share()), (a, b) => `${a} ${b}`)),
    ],
  ])('is glitch-free in a batch when joined %s', (_, join) => {
    const n = new stock.Subject<number>();
    const seen = record(join(n));
    batch(() => n.next(1));
    batch(() => n.next(2));
    expect(seen).toEqual(['1 -1', '2 -2']);
  });

  test('joined directly, moves event by event in a batch', () => {
    const n = new stock.Subject<number>();
    const seen = record(diamond(n));
    batch(() => (n.next(3), n.next(4)));
    expect(seen).toEqual(['3 -3', '4 -4']);
  });

  test('is settled in a batch with its held self, and with our own writes', () => {
    const [n, ours] = [new stock.BehaviorSubject(1), state(1)];
    const held = n.pipe(negated, hold());
    const seen = record(combineLatest([n, held, ours]));
    const effects = [];
    effect(() => effects.push([held.value, ours.value]));
    batch(() => (n.next(2), ours.next(2)));
    expect([seen.slice(1), effects.slice(1)]).toEqual([[[2, -2, 2]], [[-2, 2]]]);
  });

  test('keeps its place among our writes in a batch', () => {
    const [theirs, ours] = [new stock.Subject(), new Subject()];
    const seen = record(merge(ours, theirs));
    batch(() => (theirs.next(1), ours.next(2), theirs.next(3), ours.next(4)));
    expect(seen).toEqual([1, 2, 3, 4]);
  });
});

describe.each([
  ['Subject', () => new Subject<number>()],
  ['BehaviorSubject', () => new BehaviorSubject(0)],
  ['state', () => state(0)],
])('a write made by hand to a %s', (_, make) => {
  test.each(['before', 'after'])('is ordered from the second on, if wired %s the join', (when) => {
    const [n, copy] = [new Subject<number>(), make()];
    const wire = () => n.subscribe((v) => copy.next(-v));
    if (when === 'before') wire();
    const seen = record(pair(n, copy));
    if (when === 'after') wire();
    n.next(1);
    seen.length = 0;
    n.next(2);
    n.next(3);
    expect(seen).toEqual(['2 -2', '3 -3']);
  });

  test('is joined with the other writes of its subscriber from the second on', () => {
    const [n, a, b] = [new Subject<number>(), make(), make()];
    n.subscribe((v) => (a.next(v), b.next(-v)));
    const seen = record(pair(a, b));
    n.next(1);
    seen.length = 0;
    n.next(2);
    expect(seen).toEqual(['2 -2']);
  });
});

// Law 10: where RxJS starts one synchronous stream inside the other until the stack is full.
import * as rx from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { record } from '../support/record';

const MANY = 20_000;
const all = Array.from({ length: MANY }, (_, i) => i);

describe.each<[string, (i: number) => stock.Observable<number>]>([
  ['of', (i) => rx.of(i)],
  ['a takeUntil', (i) => rx.of(i).pipe(rx.takeUntil(rx.NEVER))],
  ['a replay', (i) => new rx.BehaviorSubject(i).pipe(rx.take(1))],
  [
    'a queue',
    (i) =>
      rx.of(i).pipe(
        rx.concatMap((v) => [v]),
        rx.switchMap((v) => [v]),
      ),
  ],
])('jobs of %s behind a gate all run, in order', (_, job) => {
  test.each<[string, (at: (i: number) => stock.Observable<number>) => stock.Observable<number>]>([
    ['concatMap', (at) => rx.range(0, MANY).pipe(rx.concatMap(at))],
    ['concatAll', (at) => rx.from(all.map(at)).pipe(rx.concatAll())],
    ['mergeMap', (at) => rx.range(0, MANY).pipe(rx.mergeMap(at, 1))],
    ['mergeScan', (at) => rx.range(0, MANY).pipe(rx.mergeScan((_, i) => at(i), 0, 1))],
    ['merge', (at) => rx.merge(...(all.map(at) as []), 1)],
    ['concat', (at) => rx.concat(...all.map(at))],
    ['concatWith', (at) => rx.EMPTY.pipe(rx.concatWith(...all.map(at)))],
    ['onErrorResumeNext', (at) => rx.onErrorResumeNext(all.map(at))],
    ['repeat', (at) => counting(at).pipe(rx.repeat(MANY))],
    [
      'repeat with a delay',
      (at) => counting(at).pipe(rx.repeat({ count: MANY, delay: () => [0] })),
    ],
    ['repeatWhen', (at) => counting(at).pipe(rx.repeatWhen(rx.identity), rx.take(MANY))],
    ['retry', (at) => failing(at).pipe(rx.retry(), rx.take(MANY))],
    ['retryWhen', (at) => failing(at).pipe(rx.retryWhen(rx.identity), rx.take(MANY))],
  ])('in %s', (_, queue) => {
    const gate = new rx.Subject<number>();
    const seen = record(queue((i) => (i === 0 ? gate : job(i))));
    gate.next(0);
    gate.complete();
    expect(seen.length).toBe(MANY + 1);
    expect(seen.join()).toBe([...all, 'complete'].join());
  });
});

function counting(at: (i: number) => stock.Observable<number>) {
  let i = 0;
  return rx.defer(() => at(i++));
}

function failing(at: (i: number) => stock.Observable<number>) {
  return counting(at).pipe(stock.concatWith(rx.throwError(() => 'again')));
}

test('a value that a teardown writes to a long queue goes to its end', () => {
  const [jobs, gate] = [new rx.Subject<number>(), new rx.Subject<number>()];
  const job = (i: number) =>
    rx.of(i).pipe(rx.finalize(() => i > 0 && i < 200 && jobs.next(i + 1000)));
  const seen = record(jobs.pipe(rx.concatMap((i) => (i === 0 ? gate : job(i)))));
  all.slice(0, 200).forEach((i) => jobs.next(i));
  gate.complete();
  expect(seen.slice(0, 199)).toEqual(all.slice(1, 200));
  expect(seen).toHaveLength(398);
});

describe('expand', () => {
  test('goes to any depth', () => {
    const seen = record(rx.of(0).pipe(rx.expand((i) => (i + 1 < MANY ? rx.of(i + 1) : rx.EMPTY))));
    expect(seen.join()).toBe([...all, 'complete'].join());
  });

  test.each(['complete', 'fail'])('stays depth first, up to where it is to %s', (end) => {
    const run = ({ expand }) => {
      const last = end === 'fail' ? stock.throwError(() => 'fault') : stock.EMPTY;
      const children = (i: number) =>
        i > 0 && i < 300 ? stock.concat([-i, i + 1, i + 1000], i === 250 ? last : []) : [];
      return record(stock.of(1).pipe(expand(children)));
    };
    expect(run(rx)).toEqual(run(stock));
  });
});

describe.each([
  ['our subject', rx],
  ['a stock subject', stock],
])('switchMap over %s keeps only the latest inner', (_, { Subject }) => {
  type Subscribe = (result: stock.Observable<number>, next: (v: number) => void) => void;
  test.each<[string, Subscribe]>([
    ['a callback', (result, next) => result.subscribe(next)],
    ['a tap', (result, next) => result.pipe(rx.tap(next)).subscribe()],
    [
      'a Subscriber',
      (result, next) => result.subscribe(new rx.Subscriber({ next, error() {}, complete() {} })),
    ],
    [
      'a subject',
      (result, next) => result.subscribe(((s) => (s.subscribe(next), s))(new Subject<number>())),
    ],
  ])('if a teardown or the projector writes to the outer, for %s', (_, subscribe) => {
    for (const writer of ['teardown', 'projector']) {
      const outer = new Subject<number>();
      const [live, seen] = [new Set(), []];
      const inner = (v: number) => {
        if (writer === 'projector' && v === 2) outer.next(3);
        return new rx.Observable<number>((out) => {
          live.add(v);
          out.next(v);
          return () => {
            live.delete(v);
            if (writer === 'teardown' && v === 1) outer.next(3);
          };
        });
      };
      subscribe(outer.pipe(rx.switchMap(inner)), (v) => seen.push(v));
      [1, 2].forEach((v) => outer.next(v));
      expect([[...live], seen]).toEqual([[3], [1, 2, 3]]);
    }
  });

  test('if that happens inside a write that a tap below it has made', () => {
    const outer = new Subject<number>();
    const live = new Set();
    const clicks = new rx.Subject<void>();
    const inner = (v: number) =>
      rx
        .defer(() => (live.add(v), clicks))
        .pipe(rx.finalize(() => (live.delete(v), v === 1 && outer.next(3))));
    outer
      .pipe(
        rx.switchMap(inner),
        rx.tap(() => outer.next(2)),
      )
      .subscribe();
    outer.next(1);
    clicks.next();
    expect([...live]).toEqual([3]);
  });
});

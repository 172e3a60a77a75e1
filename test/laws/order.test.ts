// Law 4.
import { batch, BehaviorSubject, derived, ReplaySubject, state, Subject } from 'rx-lockstep';
import {
  combineLatest,
  fold,
  merge,
  share,
  switchMap,
  withLatestFrom,
} from 'rx-lockstep/operators';
import { map } from 'rxjs';
import { record } from '../support/record';

describe.each([
  ['Subject', () => new Subject<number>()],
  ['BehaviorSubject', () => new BehaviorSubject(-1)],
  ['ReplaySubject', () => new ReplaySubject<number>(1)],
])('%s', (_, make) => {
  const written = (seen) => seen.filter((v) => v !== -1);

  test('delivers every write of a batch, equal ones too, in the order of the writes', () => {
    const [a, b] = [make(), make()];
    const seen = [];
    for (const subject of [b, a]) subject.subscribe((v) => seen.push(v));
    batch(() => (a.next(1), a.next(1), b.next(2), a.next(3)));
    expect(written(seen)).toEqual([1, 1, 2, 3]);
  });

  test('delivers a fed-back write, and then its completion, after the current value', () => {
    const subject = make();
    subject.subscribe((v) => v === 1 && (subject.next(2), subject.next(3), subject.complete()));
    const seen = record(subject);
    subject.next(1);
    expect(written(seen)).toEqual([1, 2, 3, 'complete']);
  });

  test('keeps a diamond in step when its subscriber writes back', () => {
    const n = make();
    const seen = [];
    combineLatest([n, n.pipe(share())]).subscribe(([a, b]) => {
      seen.push(`${a}${b}`);
      if (a > 0 && a < 3) n.next(a + 1);
    });
    seen.length = 0;
    n.next(1);
    expect(seen).toEqual(['11', '22', '33']);
  });
});

test('a fed-back write can be read back at once, also through a derivation', () => {
  for (const n of [state(0), new BehaviorSubject(0)]) {
    const doubled = derived(() => n.value * 2);
    const read = [];
    n.subscribe((v) => v === 1 && (n.next(2), read.push(n.value, doubled.value)));
    n.next(1);
    expect([read, doubled.value]).toEqual([[2, 4], 4]);
  }
});

test('a fed-back BehaviorSubject stays in step with what is derived from it', () => {
  const n = new BehaviorSubject(0);
  n.subscribe((v) => v > 10 && n.next(10));
  const seen = record(combineLatest([n, derived(() => n.value * 2)], (a, b) => `${a} ${b}`));
  n.next(99);
  expect(seen).toEqual(['0 0', '99 198', '10 20']);
});

test('a write during the first replay is delivered after that replay', () => {
  for (const n of [state(0), new BehaviorSubject(0)]) {
    const log = [];
    n.subscribe((v) => (log.push(`in ${v}`), v === 0 && n.next(1), log.push(`out ${v}`)));
    expect(log).toEqual(['in 0', 'out 0', 'in 1', 'out 1']);
  }
});

test('a fold counts every event of a batch, and shows the total once', () => {
  const clicks = new Subject<void>();
  const seen = record(clicks.pipe(fold((n) => n + 1, 0)));
  batch(() => (clicks.next(), clicks.next(), clicks.next()));
  expect(seen).toEqual([0, 3]);
});

test('merge keeps the order of the writes, and of its arguments within one', () => {
  const [a, b] = [new Subject<string>(), new Subject<string>()];
  const loud = a.pipe(
    map((v) => v.toUpperCase()),
    share(),
  );
  loud.subscribe();
  const seen = record(merge(a, b, loud));
  batch(() => (b.next('x'), a.next('a'), b.next('y'), a.next('b')));
  expect(seen).toEqual(['x', 'a', 'A', 'y', 'b', 'B']);
});

test('who joins in mid-turn misses the running write, and gets the later ones of its batch', () => {
  const [a, b] = [new Subject(), new Subject()];
  const shared = a.pipe(share());
  let seen;
  a.subscribe(() => (seen ??= record(merge(a, shared, b))));
  shared.subscribe();
  batch(() => (a.next(1), b.next(2), a.next(3)));
  expect(seen).toEqual([2, 3, 3]);
});

test('a state written in a subscriber is delivered after that subscriber returns', () => {
  const [trigger, n] = [new Subject<void>(), state(0)];
  const log = record(n);
  trigger.subscribe(() => (n.next(1), log.push('returns')));
  trigger.next();
  expect(log).toEqual([0, 'returns', 1]);
});

test('a long batch that a join pulls, or that subscribes at each event, loses nothing', () => {
  const [tick, n, level] = [new Subject<void>(), new Subject<number>(), new BehaviorSubject(0)];
  const latest = record(tick.pipe(withLatestFrom(combineLatest([n, n.pipe(share())]))));
  const replays = record(n.pipe(switchMap(() => level)));
  batch(() => {
    tick.next();
    for (let i = 1; i <= 20_000; i++) n.next(i);
    for (let i = 1; i <= 20_000; i++) level.next(i);
  });
  expect(latest).toEqual([[undefined, [20_000, 20_000]]]);
  expect(replays).toEqual(Array(20_000).fill(20_000));
});

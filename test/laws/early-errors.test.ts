// A write by hand has a join take in the write that caused it. If that fails, the error waits.
//
//     user ┬ subscriber: busy.next(true), and may end the child
//          └ map(name), which throws ─ join ─ child
//     busy ─────────────────────────────┘
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { brokenInvariants } from '../properties/invariants';

const JOINS = {
  combineLatest: (rx, name, busy) => rx.combineLatest([name, busy]),
  withLatestFrom: (rx, name, busy) => busy.pipe(rx.withLatestFrom(name)),
  'a join of a share': (rx, name, busy) => rx.combineLatest([name.pipe(rx.shareReplay(1)), busy]),
  'a join of a join': (rx, name, busy) =>
    rx.combineLatest([rx.combineLatest([name, rx.of(0)]), busy]),
  'a join below a join': (rx, name, busy) =>
    rx.combineLatest([rx.combineLatest([name, busy]), rx.of(0)]),
  'a switch to the input': (rx, name, busy) =>
    rx.combineLatest([rx.of(0).pipe(rx.switchMap(() => name)), busy]),
};

const ENDS = {
  stays() {},
  'is unsubscribed': ({ child }) => child.unsubscribe(),
  'is ended by takeUntil': ({ destroyed }) => destroyed.next(),
  'gets a second write, and is unsubscribed': ({ busy, child }) => {
    busy.next(false);
    child.unsubscribe();
  },
};

function run(rx, join, end) {
  const [user, busy] = [new rx.BehaviorSubject(null), new rx.BehaviorSubject(false)];
  const [destroyed, log] = [new rx.Subject(), []];
  let child;
  user.subscribe((value) => {
    if (value !== null || !child) return;
    busy.next(true);
    end({ child, busy, destroyed });
    log.push('parent is done');
  });
  for (let round = 0; round < 3; round++) {
    user.next({ name: 'ann' });
    child = join(rx, user.pipe(rx.map(({ name }) => name)), busy, user)
      .pipe(rx.takeUntil(destroyed))
      .subscribe({ next: (values) => log.push(values), error: ({ name }) => log.push(name) });
    user.next(null);
    if (rx === lockstep) expect(brokenInvariants([user, busy, destroyed])).toEqual([]);
  }
  return log;
}

describe.each(Object.entries(JOINS))('%s', (_, join) => {
  test.each(Object.entries(ENDS))('does as on RxJS if the child %s', (_, end) => {
    expect(run(lockstep, join, end)).toEqual(run(stock, join, end));
  });
});

describe.each([
  ['beside it', (rx, name, busy, user) => rx.combineLatest([user, name, busy])],
  ['below it', (rx, name, busy, user) => rx.combineLatest([rx.combineLatest([name, busy]), user])],
])('a join that has the failed write %s', (_, join) => {
  test.each([
    ['stays', ['parent is done', 'TypeError']],
    ['is unsubscribed', ['parent is done']],
  ])('shows none of it if the child %s', (end, wanted) => {
    const [, ...rest] = run(lockstep, join, ENDS[end]);
    expect(rest.slice(0, wanted.length)).toEqual(wanted);
  });
});

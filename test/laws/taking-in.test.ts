// A write by hand has a join take in the write that caused it. That ends nothing sooner than on RxJS.
//
//     user ┬ subscriber: busy.next(true), and may end the child
//          └ map(name), which throws ─ join ─ child
//     busy ─────────────────────────────┘
import { batch } from 'rx-lockstep';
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

/** Three rounds of `program` do the same on both. */
function expectAsOnRxJS(program) {
  const play = (rx) => {
    const log = [];
    const observer = {
      next: (value) => log.push(value),
      error: (error) => log.push(`error ${error}`),
      complete: () => log.push('complete'),
    };
    for (let round = 0; round < 3; round++) program(rx, observer);
    return log;
  };
  expect(play(stock).length).toBeGreaterThan(3);
  expect(play(lockstep)).toEqual(play(stock));
}

//     done ┬ subscriber: something that pulls, and then text.next('last')
//          └ takeUntil or skipUntil of text ─ shareReplay ─ observer
describe.each(['takeUntil', 'skipUntil'])('the notifier of %s keeps its place', (operator) => {
  const PULLS = {
    'a write to a combineLatest': (rx, shared, busy) => {
      rx.combineLatest([shared, busy]).subscribe();
      return () => busy.next(true);
    },
    'a write to a withLatestFrom': (rx, shared, busy) => {
      busy.pipe(rx.withLatestFrom(shared)).subscribe();
      return () => busy.next(true);
    },
    'a write to a join that has the notifier too': (rx, shared, busy, done) => {
      rx.combineLatest([shared, busy.pipe(rx.takeUntil(done))]).subscribe();
      return () => busy.next(true);
    },
    'a read': (rx, shared) => () => shared.pipe(rx.take(1)).subscribe().unsubscribe(),
    'a read by withLatestFrom': (rx, shared) => () =>
      rx.of(0).pipe(rx.withLatestFrom(shared)).subscribe(),
    'a new combineLatest': (rx, shared, busy) => () => rx.combineLatest([busy, shared]).subscribe(),
  };

  test.each(Object.entries(PULLS))('after %s', (_, prepare) => {
    expectAsOnRxJS((rx, observer) => {
      const [done, text, busy] = [new rx.Subject(), new rx.Subject(), new rx.BehaviorSubject(0)];
      const shared = text.pipe(rx[operator](done), rx.startWith('none'), rx.shareReplay(1));
      done.subscribe(() => (pull(), text.next('last')));
      shared.subscribe(observer);
      const pull = prepare(rx, shared, busy, done);
      text.next('draft');
      done.next();
      text.next('later');
    });
  });
});

test('a batch that has ended a share shows its end to a newcomer', () => {
  const [done, seen] = [new lockstep.Subject<void>(), []];
  const last = new lockstep.BehaviorSubject('open').pipe(
    lockstep.takeUntil(done),
    lockstep.endWith('closed'),
    lockstep.shareReplay(1),
  );
  last.subscribe();
  batch(() => {
    done.next();
    last.pipe(lockstep.take(1)).subscribe((value) => seen.push(value));
  });
  expect(seen).toEqual(['closed']);
});

//     request ─ tap: busy.next(true), and then an end ─ join ─ observer
//     busy ─────────────────────────────────────────────┘
describe.each(Object.entries(JOINS))('%s passes on a write from its own input', (_, join) => {
  const AFTERWARDS = {
    'an error'() {
      throw 'failed';
    },
    'an unsubscribe': ({ child }) => child.unsubscribe(),
    'a takeUntil': ({ destroyed }) => destroyed.next(),
  };

  test.each(Object.entries(AFTERWARDS))('before %s', (_, end) => {
    expectAsOnRxJS((rx, observer) => {
      const [request, destroyed] = [new rx.Subject(), new rx.Subject()];
      const busy = new rx.BehaviorSubject(false);
      const answer = request.pipe(
        rx.tap(() => (busy.next(true), end({ child, destroyed }))),
        rx.startWith('none'),
      );
      const child = join(rx, answer, busy).pipe(rx.takeUntil(destroyed)).subscribe(observer);
      request.next(1);
      if (rx === lockstep) expect(brokenInvariants([request, busy, destroyed])).toEqual([]);
    });
  });
});

// Law 1 below groups, windows, published streams and callbacks, and RxJS's order within them.
import { derived, Subject as StrictSubject } from 'rx-lockstep';
import { hold } from 'rx-lockstep/operators';
import * as lockstep from 'rx-lockstep/rxjs';
import * as stock from 'rxjs';
import { Tap } from '../../src/engine/streams/tap';
import { brokenInvariants } from '../properties/invariants';
import { collectGarbage } from '../support/gc';
import { record } from '../support/record';

const { map, NEVER, toArray } = stock;
const negated = map((v: number) => -v);
const pair = (rx, a, b) => rx.combineLatest([a, b]).pipe(map(String));
const diamond = (rx) => (n) => pair(rx, n, n.pipe(negated));
const parity = (v: number) => v % 2;

const BRANCHING = {
  groupBy: (rx) => rx.groupBy(() => 0),
  'groupBy with a connector': (rx) =>
    rx.groupBy(() => 0, { connector: () => new rx.ReplaySubject(1) }),
  window: (rx) => rx.window(NEVER),
  windowCount: (rx) => rx.windowCount(5),
  windowTime: (rx) => rx.windowTime(1, new stock.VirtualTimeScheduler()),
  windowToggle: (rx) => rx.windowToggle([0], () => NEVER),
  windowWhen: (rx) => rx.windowWhen(() => NEVER),
};

const counted = (rx, n, operator) => diamond(rx)(n.pipe(operator, rx.refCount()));
const DIAMONDS: Record<string, (rx, n) => unknown> = {
  ...Object.fromEntries(
    Object.entries(BRANCHING).map(([name, operator]) => [
      name,
      (rx, n) => n.pipe(operator(rx), rx.mergeMap(diamond(rx))),
    ]),
  ),
  multicast: (rx, n) => counted(rx, n, rx.multicast(new rx.Subject())),
  'multicast with a selector': (rx, n) => n.pipe(rx.multicast(() => new rx.Subject(), diamond(rx))),
  publish: (rx, n) => counted(rx, n, rx.publish()),
  'publish with a selector': (rx, n) => n.pipe(rx.publish(diamond(rx))),
  publishBehavior: (rx, n) => counted(rx, n, rx.publishBehavior(0)).pipe(stock.skip(1)),
  publishReplay: (rx, n) => counted(rx, n, rx.publishReplay(1)),
  'publishReplay with a selector': (rx, n) => n.pipe(rx.publishReplay(1, undefined, diamond(rx))),
  ConnectableObservable: (rx, n) =>
    diamond(rx)(new rx.ConnectableObservable(n, () => new rx.Subject()).refCount()),
};

describe.each(Object.entries(DIAMONDS))('a diamond below %s', (_, build) => {
  const run = (rx, { Subject }) => {
    const n = new Subject();
    const seen = record(build(rx, n));
    [1, 2].forEach((v) => n.next(v));
    expect(brokenInvariants([n])).toEqual([]);
    return seen;
  };

  test('has no glitch, whoever owns the source', () => {
    expect(run(lockstep, lockstep)).toEqual(['1,-1', '2,-2']);
    expect(run(lockstep, stock)).toEqual(['1,-1', '2,-2']);
    expect(run(stock, stock)).toContain('2,-1');
  });
});

describe.each(Object.entries(BRANCHING))('%s', (_, operator) => {
  test.each(['before', 'after'])('is in step with its source, joined %s it', (when) => {
    const n = new lockstep.Subject<number>();
    const copy = n.pipe(negated, lockstep.share());
    if (when === 'before') copy.subscribe();
    const seen = record(
      n.pipe(
        operator(lockstep),
        lockstep.mergeMap((branch) => pair(lockstep, branch, copy)),
      ),
    );
    [1, 2, 3].forEach((v) => n.next(v));
    expect(seen.slice(-2)).toEqual(['2,-2', '3,-3']);
    expect(seen).not.toContain('2,-1');
  });
});

test('overlapping windows get a value as one', () => {
  const n = new stock.Subject<number>();
  const windows = record(n.pipe(lockstep.windowCount(9, 1)));
  n.next(0);
  const seen = record(pair(lockstep, windows[0], windows[1]));
  [1, 2].forEach((v) => n.next(v));
  expect(seen).toEqual(['1,1', '2,2']);
});

test('a write from one window does not overtake in the next', () => {
  const n = new lockstep.Subject<number>();
  const windows = record(n.pipe(lockstep.windowCount(9, 1)));
  n.next(0);
  windows[0].subscribe((v) => v > 10 && n.next(10));
  const seen = record(windows[1]);
  n.next(99);
  expect(seen).toEqual([99, 10]);
});

describe.each<[string, (rx, n) => stock.Observable<unknown>]>([
  ['groups', (rx, n) => n.pipe(rx.groupBy(parity))],
  [
    'groups that end',
    (rx, n) => n.pipe(rx.groupBy(parity, { duration: () => n.pipe(stock.skip(2)) })),
  ],
  ['windows by count', (rx, n) => n.pipe(rx.windowCount(2))],
  ['overlapping windows', (rx, n) => n.pipe(rx.windowCount(3, 2))],
  ['windows by a boundary', (rx, n) => n.pipe(rx.window(n.pipe(stock.filter(parity))))],
])('%s give what RxJS gives', (_, branches) => {
  const framed = (branch) => branch.pipe(stock.startWith('<'), stock.endWith('>'));
  const between = {
    nothing: () => stock.identity,
    'a join': (rx) => rx.takeUntil(NEVER),
    'a share': (rx) => rx.share(),
  };

  describe.each(['mergeMap', 'concatMap', 'switchMap', 'exhaustMap'])('to %s', (flatten) => {
    test.each(Object.entries(between))(
      'with %s between, also if a join pulls them',
      (_, through) => {
        const run = (rx, isPulled) => {
          const n = new rx.Subject();
          const seen = [];
          const flat = branches(rx, n).pipe(
            through(rx),
            rx[flatten](framed),
            stock.tap((v) => seen.push(v)),
          );
          (isPulled ? rx.combineLatest([n, flat]) : flat).subscribe();
          [1, 2, 3, 4, 5, 6].forEach((v) => n.next(v));
          expect(brokenInvariants([n])).toEqual([]);
          return seen.join(' ');
        };
        expect(run(lockstep, false)).toEqual(run(stock, false));
        expect(run(lockstep, true)).toEqual(run(stock, true));
      },
    );
  });
});

test('a group that has to wait for a running subscriber keeps its first value', () => {
  const n = new StrictSubject<number>();
  const seen = [];
  n.pipe(lockstep.groupBy(parity), lockstep.mergeAll()).subscribe((v) => {
    if (v < 3) n.next(v + 1);
    seen.push(v);
  });
  n.next(1);
  expect(seen).toEqual([1, 2, 3]);
});

test('so does it keep the later writes of that subscriber', () => {
  const [n, start] = [new StrictSubject<number>(), new StrictSubject<number>()];
  const seen = [];
  const streams = n.pipe(
    lockstep.groupBy(() => 0),
    stock.startWith(start),
  );
  streams.pipe(lockstep.mergeAll()).subscribe((v) => {
    if (v === 0) [1, 2].forEach((each) => n.next(each));
    seen.push(v);
  });
  start.next(0);
  expect(seen).toEqual([0, 1, 2]);
});

test('a held group is settled when it is read in mid-turn', () => {
  const n = new lockstep.BehaviorSubject(1);
  const seen = [];
  n.pipe(stock.skip(1)).subscribe(() => seen.push(sum.value));
  const held = n.pipe(lockstep.groupBy(parity), lockstep.mergeMap(negated), hold());
  const sum = derived(() => n.value + held.value);
  [2, 3, 4].forEach((v) => n.next(v));
  expect(seen).toEqual([0, 0, 0]);
});

describe('many groups', () => {
  const pullsFor = (build: (groups, n) => stock.Observable<unknown>) => {
    const n = new lockstep.Subject<number>();
    build(n.pipe(lockstep.groupBy((v) => v, { duration: stock.skip(9) })), n).subscribe();
    const pull = jest.spyOn(Tap.prototype, 'pull');
    for (let i = 0; i < 600; i++) n.next(i % 300);
    const { length } = pull.mock.calls;
    pull.mockRestore();
    return length;
  };

  test('do not ask each other before a value', () => {
    const flat = (groups) => groups.pipe(lockstep.mergeMap(diamond(lockstep)));
    expect(
      pullsFor((groups) => lockstep.combineLatest([groups.pipe(lockstep.mergeAll()), [0]])),
    ).toBeLessThan(3000);
    expect(pullsFor(flat)).toBeLessThan(6000);
  });

  test('are let go when they end, also between two that go on', async () => {
    const n = new lockstep.Subject<number>();
    const ends = new Map<number, stock.Subject<void>>();
    const refs: WeakRef<object>[] = [];
    const duration = ({ key }) => ends.set(key, new stock.Subject()).get(key);
    const remembered = (group) => (
      refs.push(new WeakRef(group)),
      group.pipe(stock.finalize(() => group))
    );
    const subscription = n
      .pipe(
        lockstep.groupBy((v) => v, { duration }),
        lockstep.mergeMap(remembered),
      )
      .subscribe();
    for (let i = 0; i < 300; i++) {
      n.next(i);
      ends.get(i - 1)?.next();
      ends.delete(i - 1);
    }
    await collectGarbage();
    expect(refs.filter((ref) => ref.deref()).length).toBeLessThan(10);
    subscription.unsubscribe();
  });
});

test('groups go on after the subscriber of groupBy has left, and the source ends with the last', () => {
  const n = new lockstep.Subject<number>();
  const stop = new lockstep.Subject<void>();
  const [groups, seen] = [[], []];
  const outer = n
    .pipe(lockstep.groupBy(parity, { duration: (g) => (g.key ? NEVER : stop) }))
    .subscribe((group) => groups.push(group.subscribe((v) => seen.push(v))));
  [1, 2].forEach((v) => n.next(v));
  outer.unsubscribe();
  stop.next();
  n.next(3);
  expect([seen, n.observed]).toEqual([[1, 2, 3], true]);
  groups[0].unsubscribe();
  expect(n.observed).toBe(false);
});

test('a duration that starts after everybody has left runs as on RxJS', () => {
  const run = (rx) => {
    let produced = 0;
    const duration = () =>
      stock.range(0, 9).pipe(
        stock.tap(() => produced++),
        stock.take(1),
      );
    stock.of(1).pipe(rx.groupBy(parity, { duration }), stock.take(1)).subscribe();
    return produced;
  };
  expect(run(lockstep)).toBe(run(stock));
});

test('a newcomer to a published stream gets a settled replay', () => {
  const n = new lockstep.BehaviorSubject(1);
  const seen = [];
  n.pipe(stock.skip(1)).subscribe(() => copy.pipe(stock.take(1)).subscribe((v) => seen.push(v)));
  const copy = n.pipe(negated, lockstep.publishReplay(1), lockstep.refCount());
  copy.subscribe();
  n.next(2);
  expect(seen).toEqual([-2]);
});

test('a ConnectableObservable of either kind is an instance of both classes', () => {
  for (const rx of [stock, lockstep]) {
    const published = NEVER.pipe(rx.publish());
    expect(published).toBeInstanceOf(stock.ConnectableObservable);
    expect(published).toBeInstanceOf(lockstep.ConnectableObservable);
  }
  expect(NEVER).not.toBeInstanceOf(lockstep.ConnectableObservable);
});

describe.each<[string, (rx, later: (finish: () => void) => void) => stock.Observable<number>]>([
  ['bindCallback', (rx, later) => rx.bindCallback((done) => later(() => done(1)))()],
  ['bindNodeCallback', (rx, later) => rx.bindNodeCallback((done) => later(() => done(null, 1)))()],
  [
    'publishLast',
    (rx, later) =>
      new stock.Observable((out) => later(() => (out.next(1), out.complete()))).pipe(
        rx.publishLast(),
        rx.refCount(),
      ),
  ],
])('the result of %s', (_, make) => {
  const run = (rx) => {
    let finish;
    const result = make(rx, (callback) => (finish = callback));
    const start = stock.startWith(0);
    const seen = record(pair(rx, result.pipe(start), result.pipe(negated, start)));
    finish();
    return seen;
  };

  test('is one write to all its subscribers', () => {
    expect(run(lockstep)).toEqual(['0,0', '1,-1', 'complete']);
    expect(run(stock)).toContain('1,0');
  });
});

test('what the function of bindCallback throws goes to the first subscriber alone', () => {
  const run = (rx) => {
    const result = rx.bindCallback(() => {
      throw 'fault';
    })();
    return [record(result), record(result)];
  };
  expect(run(lockstep)).toEqual(run(stock));
});

test('the errors that retryWhen gives its notifier are a fan-out', () => {
  const seen = [];
  const n = new lockstep.Subject<number>();
  const fail = stock.mergeMap((v) => stock.throwError(() => v));
  const notifier = (errors) => diamond(lockstep)(errors).pipe(stock.tap((v) => seen.push(v)));
  n.pipe(fail, lockstep.retryWhen(notifier), toArray()).subscribe();
  [1, 2].forEach((v) => n.next(v));
  expect(seen).toEqual(['1,-1', '2,-2']);
});
